"""The least time in which platesim and pimpleFoam each get a force to 1% of the converged one."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import h5py
import numpy as np

import openfoam
from histories import Array, print_table
from runs import Run, Runner, motion_case

CASE = motion_case("translation direction=90", 1) + "[viscous]\nreynolds = 1000\ndomain = 22\n"
TIMES = [k / 10 for k in range(1, 11)]
TOLERANCE = 0.01
# What is tried: cells on the plate, and steps in each of which the plate moves about 1/n of a mean cell.
CELLS = (8, 12, 16, 24, 32, 48, 64)
STEPS_PER_CELL = (1, 2, 4, 8)

# From the cells and the step to the processor time and the normal force at TIMES, unless it fails.
Solver = Callable[[int, float], tuple[float, Array] | None]


def simulate(cells: int, *settings: str) -> Run:
    runner = Runner("./platesim", Path("runs"))
    return runner.run(CASE, "viscous", f"viscous.plate_cells={cells}", *settings)


def platesim(cells: int, dt: float) -> tuple[float, Array] | None:
    try:
        run = simulate(cells, f"viscous.dt={dt}")
    except SystemExit:
        return None
    return run.seconds(), run.history().at(np.array(TIMES))


def pimple_foam(cells: int, dt: float) -> tuple[float, Array] | None:
    run = simulate(cells, "output.snapshots=1", "run.end_time=0.001")
    with h5py.File(next(run.folder.glob("viscous/snapshot-*.h5"))) as snapshot:
        grid = openfoam.Grid(snapshot["x_faces"][:].tolist(), snapshot["y_faces"][:].tolist())
    with TemporaryDirectory() as folder:
        outcome = openfoam.run(Path(folder), grid, 1000, dt, TIMES)
    return outcome and (outcome[0], np.array(outcome[1]))


def error(force: Array, converged: Array) -> float:
    return float(abs(force - converged).sum() / abs(converged).sum())


def trials(solver: Solver, converged: Array) -> list[tuple[float, float, int, float]]:
    """The time, error, cells and step of each run, the cheapest first. It leaves out those that
    would take longer than one that has met the tolerance."""
    runs: list[tuple[float, float, int, float]] = []
    for n, cells in sorted(
        ((n, cells) for n in STEPS_PER_CELL for cells in CELLS), key=lambda x: x[0] * x[1] ** 3
    ):
        dt = TIMES[0] / round(TIMES[0] * n * cells)
        if outcome := solver(cells, dt):
            runs.append((outcome[0], error(outcome[1], converged), cells, dt))
            good = [run[0] for run in runs if run[1] <= TOLERANCE]
            if good and outcome[0] > 1.2 * min(good):
                break
    return sorted(runs)


def openfoam_comparison() -> None:
    nearly, converged = (simulate(cells).history().at(np.array(TIMES)) for cells in (96, 128))
    print(
        f"\nThe converged force, on 128 cells, is {error(nearly, converged):.2%} from that on 96."
    )
    least = []
    for name, solver in [("platesim", platesim), ("pimpleFoam", pimple_foam)]:
        runs = trials(solver, converged)
        rows = [[f"{s:.2f}", f"{e:.2%}", str(cells), f"{dt:.4f}"] for s, e, cells, dt in runs]
        print_table(name, ["Processor seconds", "Error", "Cells on the plate", "Step"], rows)
        least.append(min((run[0] for run in runs if run[1] <= TOLERANCE), default=np.nan))
    print(
        f"\nTo 1%: {least[0]:.2f} s against {least[1]:.1f} s, or {least[1] / least[0]:.0f} times."
    )
