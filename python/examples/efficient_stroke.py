"""Finds the pitch that makes a heaving plate most efficient. Needs SciPy."""

from collections.abc import Sequence

from scipy.optimize import minimize

import platesim

STROKE = {
    "run": {"end_time": 9},  # three cycles
    "motion": {
        "kind": "formula",
        "y": "0.5 * cos(2*pi*t/3)",
        "angle_deg": "amplitude * cos(2*pi*t/3 + lead*pi/180)",
        "pivot": 0.25,
        "stream": 1,
    },
    "viscous": {"reynolds": 500, "resolution": "draft"},
}


def efficiency(pitch: Sequence[float], settings: dict[str, float]) -> float:
    """For a pitch's amplitude and its lead over the heave, both in degrees."""
    constants = {"amplitude": pitch[0], "lead": pitch[1]}
    sim = platesim.Simulation({**STROKE, "constants": constants}, settings=settings)
    sim.advance()
    means = sim.cycle_means
    assert means is not None
    # Not means["efficiency"], which is None for a stroke with drag, and so gives no way uphill.
    result: float = means["thrust"] / abs(means["input_power"])
    print(f"amplitude {pitch[0]:5.1f}, lead {pitch[1]:6.1f}: efficiency {result:.4f}")
    return result


def main(settings: dict[str, float], runs: int) -> float:
    best = minimize(
        lambda pitch: -efficiency(pitch, settings),
        x0=[10, -90],
        method="Nelder-Mead",
        bounds=[(0, 35), (-135, -45)],
        options={"maxfev": runs, "initial_simplex": [[10, -90], [18, -90], [10, -105]]},
    )
    print(f"best: amplitude {best.x[0]:.1f}, lead {best.x[1]:.1f}, efficiency {-best.fun:.4f}")
    return float(-best.fun)


if __name__ == "__main__":
    main(settings={}, runs=30)
