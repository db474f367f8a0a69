"""Finds the stiffness at which a heaving fin is most efficient, and draws it. Needs matplotlib."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np

import platesim

FIN = {
    "run": {"end_time": 8},  # four cycles
    # Clamped at its leading edge, which heaves.
    "motion": {"kind": "formula", "y": "0.25 * (1 - cos(pi*t))", "pivot": 0, "stream": 1},
    "body": {"mass": 0.1},
    "viscous": {"reynolds": 200, "resolution": "draft"},
}


def simulate(bending: float, settings: dict[str, float]) -> platesim.Simulation:
    sim = platesim.Simulation(FIN, settings={**settings, "body.bending": bending})
    sim.advance()
    return sim


def thrust_and_efficiency(sim: platesim.Simulation) -> tuple[float, float]:
    means = sim.cycle_means
    assert means is not None
    # Not means["efficiency"], which is None for a fin so limp that it has drag.
    return means["thrust"], means["thrust"] / means["input_power"]


def peak(stiffnesses: Sequence[float], efficiencies: Sequence[float]) -> float:
    """Of the parabola, in the logarithm of the stiffness, through the best run and those beside."""
    best = int(np.argmax(efficiencies))
    if best in (0, len(stiffnesses) - 1):
        raise ValueError(f"the best stiffness is the last tried, {stiffnesses[best]}: try further")
    near = slice(best - 1, best + 2)
    curvature, slope, _ = np.polyfit(np.log(stiffnesses[near]), efficiencies[near], 2)
    return float(np.exp(-slope / (2 * curvature)))


def main(settings: dict[str, float], stiffnesses: Sequence[float], picture: str) -> float:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(lambda bending: simulate(bending, settings), stiffnesses)
        thrusts, efficiencies = zip(*map(thrust_and_efficiency, runs))
    best = peak(stiffnesses, efficiencies)
    sim = simulate(best, {"viscous.wake": 4, **settings})  # with fine cells further downstream
    thrust, efficiency = thrust_and_efficiency(sim)
    print(f"best: bending {best:.2f}, with thrust {thrust:.3f} and efficiency {efficiency:.3f}")

    figure, (curves, wake) = plt.subplots(1, 2, figsize=(11, 3.5), layout="constrained")
    curves.semilogx(stiffnesses, efficiencies, "o-", label="efficiency")
    curves.semilogx(stiffnesses, thrusts, "s--", label="thrust / ρU²L")
    curves.plot(best, efficiency, "k*", markersize=12, label=f"best, at {best:.2f}")
    curves.set_xlabel("bending stiffness EI / ρU²L³")
    curves.legend()
    sim.plot(wake).set_title("The wake of the most efficient fin")
    figure.savefig(picture, dpi=100)
    return best


if __name__ == "__main__":
    main({}, stiffnesses=[0.2, 0.4, 0.8, 1.6, 3.2, 10], picture="fin_stiffness.png")
