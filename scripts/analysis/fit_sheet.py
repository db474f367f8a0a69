"""Fits the constants of `physics = fitted`: fit_sheet.py PLATESIM STUDY_SWEEP.

The error against the viscous force is averaged over every other motion of the study. Chaos makes
that a rough function of the constants, so it is sampled on a grid, and the least of a quadratic
through the samples is taken. The other motions are not looked at.
"""

import sys
from itertools import combinations_with_replacement, product
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

import numpy as np

from histories import Array, relative_l1
from runs import Motion, Runner, each, study_motions

# The middle of each constant's range, and the factor from there to either end.
RANGES = {
    "delta": (0.075, 1.35),
    "kutta_length": (0.0036, 2.0),
    "kutta_trailing": (6.0, 2.0),
    "wall_decay": (1.1, 1.6),
}
# About 1% from the defaults' force, for a tenth of their cost.
COARSE = ("inviscid.dt=0.01", "inviscid.plate_nodes=48", "inviscid.summation_tolerance=1e-2")


def constants(place: Array) -> dict[str, float]:
    """At a place in the ranges, each of which goes from -1 to 1."""
    ranges = zip(RANGES.items(), place, strict=True)
    return {key: middle * factor ** float(x) for (key, (middle, factor)), x in ranges}


def mean_error(platesim: str, motions: list[Motion], place: Array) -> float:
    settings = [f"inviscid.{key}={value:.3g}" for key, value in constants(place).items()]
    with TemporaryDirectory() as folder:
        runner = Runner(platesim, Path(folder))

        def error(motion: Motion) -> float:
            run = runner.run(motion.case, "inviscid", "inviscid.physics=fitted", *COARSE, *settings)
            return relative_l1(run.history(), motion.force)

        found = mean(each(error, motions))
    print(f"{found:.4f}", *settings, flush=True)
    return found


def quadratic_terms(places: Array) -> Array:
    pairs = combinations_with_replacement([np.ones(len(places)), *places.T], 2)
    return np.column_stack([a * b for a, b in pairs])


def main() -> None:
    platesim, motions = sys.argv[1], study_motions(Path(sys.argv[2]))[::2]
    # Every other point of the grid of ends and middles.
    samples = np.array(list(product([-1.0, 0.0, 1.0], repeat=len(RANGES)))[::2])
    errors = np.array([mean_error(platesim, motions, place) for place in samples])
    weights = np.linalg.lstsq(quadratic_terms(samples), errors)[0]
    scatter = np.std(quadratic_terms(samples) @ weights - errors)

    places = np.array(list(product(np.linspace(-1, 1, 21), repeat=len(RANGES))))
    smooth = quadratic_terms(places) @ weights
    print(f"\nThe quadratic is least at {smooth.min():.4f}; the samples scatter by {scatter:.4f}.")
    for key, value in constants(places[smooth.argmin()]).items():
        print(f"{key} = {value:.2g}")


if __name__ == "__main__":
    main()
