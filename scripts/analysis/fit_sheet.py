"""Fits the constants of `physics = fitted`: fit_sheet.py PLATESIM STUDY_SWEEP.

The error against the viscous force is averaged over every other motion of the study. Chaos makes
that a rough function of the constants, so it is sampled, and the least of a quadratic through the
samples is taken. The other motions are not looked at.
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
# The Kutta length at an edge that trails is sampled itself, and not as a multiple of the other.
RANGES = {
    "delta": (0.07, 1.25),
    "kutta_length": (0.0033, 1.7),
    "kutta_trailing": (0.022, 1.4),
    "wall_decay": (1.25, 1.5),
}
# About 1% from the defaults' force, for a fraction of their cost.
COARSE = ("inviscid.dt=0.01", "inviscid.plate_nodes=48", "inviscid.summation_tolerance=1e-2")


def constants(place: Array) -> dict[str, float]:
    """At a place in the ranges, each of which goes from -1 to 1."""
    ranges = zip(RANGES.items(), place, strict=True)
    values = {key: middle * factor ** float(x) for (key, (middle, factor)), x in ranges}
    values["kutta_trailing"] /= values["kutta_length"]
    return values


def mean_error(platesim: str, motions: list[Motion], place: Array) -> float:
    settings = [f"inviscid.{key}={value:.3g}" for key, value in constants(place).items()]
    with TemporaryDirectory() as folder:
        runner = Runner(platesim, Path(folder))

        def error(motion: Motion) -> float:
            fitted = ["inviscid.physics=fitted", *COARSE, *settings]
            run = runner.run(motion.case, "inviscid", *fitted)
            return relative_l1(run.history(), motion.force)

        found = mean(each(error, motions))
    print(f"{found:.4f}", *settings, flush=True)
    return found


def quadratic_terms(places: Array) -> Array:
    pairs = combinations_with_replacement([np.ones(len(places)), *places.T], 2)
    return np.column_stack([a * b for a, b in pairs])


def main() -> None:
    platesim, motions = sys.argv[1], study_motions(Path(sys.argv[2]))[::2]
    # The middle, and every pair of constants at the ends of their ranges.
    grid = product([-1.0, 0.0, 1.0], repeat=len(RANGES))
    samples = np.array([place for place in grid if np.count_nonzero(place) in (0, 2)])
    errors = np.array([mean_error(platesim, motions, place) for place in samples])
    weights = np.linalg.lstsq(quadratic_terms(samples), errors)[0]
    print(f"The samples scatter by {np.std(quadratic_terms(samples) @ weights - errors):.4f}.")

    places = np.array(list(product(np.linspace(-1, 1, 21), repeat=len(RANGES))))
    # No further from the middle than the samples are.
    places = places[(places**2).sum(axis=1) <= 2]
    for key, value in constants(places[(quadratic_terms(places) @ weights).argmin()]).items():
        print(f"{key} = {value:.2g}")


if __name__ == "__main__":
    main()
