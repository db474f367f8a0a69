"""Pitches a wing to hold its lift through an upward gust."""

import numpy as np

import platesim

WING = {
    "run": {"end_time": 12},
    "motion": {"kind": "fixed", "angle": -5, "stream_y": "0.15 * exp(-(t - 8)^2)"},
    "viscous": {"reynolds": 500, "resolution": "draft"},
}
# Degrees per unit of time squared, for a unit of lift. The lift answers both the angle and its
# rate, so this one gain gives a spring and a damper.
GAIN = 1500


def main(settings: dict[str, float]) -> list[float]:
    held = platesim.Simulation(WING, settings=settings)
    held.advance(until=5)
    target, calm = held.forces["lift"][-1], len(held.forces["lift"])

    steered = held.copy()
    held.advance()
    while steered.time < held.time:
        # Nose-up is negative, so too much lift calls for a greater angle.
        steered.accelerate("angle", GAIN * (steered.forces["lift"][-1] - target))
        steered.step()

    errors = [float(np.abs(sim.forces["lift"][calm:] - target).max()) for sim in (held, steered)]
    print(f"a lift of {target:.3f} strays by {errors[0]:.3f} held still, {errors[1]:.3f} steered")
    return errors


if __name__ == "__main__":
    main(settings={})
