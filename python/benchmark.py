"""What it costs to step from Python, in CPU time: the table in docs/python.md."""

from collections.abc import Callable
from time import process_time

import numpy as np

import platesim

TURNS = 100
STEPS = 50


def in_one_call(sim: platesim.Simulation) -> None:
    sim.step(STEPS)


def step_by_step(sim: platesim.Simulation) -> None:
    for _ in range(STEPS):
        sim.step()


def reading_the_forces(sim: platesim.Simulation, steps: int = STEPS) -> None:
    for _ in range(steps):
        sim.step()
        _ = sim.forces["lift"][-1]


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = process_time()
    work(*arguments)
    return process_time() - start


def warm_copy(sim: platesim.Simulation) -> platesim.Simulation:
    """A copy's first reading fetches its whole history, which is no part of a step's cost."""
    copy = sim.copy()
    reading_the_forces(copy, steps=2)
    return copy


def measure(sim: platesim.Simulation) -> None:
    """In short turns, so that a busy machine slows each way alike."""
    sim.advance(until=1.5)
    ways = (in_one_call, step_by_step, reading_the_forces)
    turns = np.array([[seconds(way, warm_copy(sim)) for way in ways] for _ in range(TURNS)])
    _, stepping, reading = np.median(turns / turns[:, :1], axis=0) - 1
    step = np.median(turns[:, 0]) / STEPS
    copy = np.median([seconds(sim.copy) for _ in range(TURNS)])
    print(
        f"{sim.model}: {1e6 * step:.0f} µs a step in one call, {stepping:+.1%} step by step, "
        f"{reading:+.1%} reading the forces too; a copy takes {1e3 * copy:.1f} ms"
    )


if __name__ == "__main__":
    measure(platesim.Simulation("heave", "viscous", {"viscous.resolution": "draft"}))
    measure(platesim.Simulation("heave", "inviscid"))
