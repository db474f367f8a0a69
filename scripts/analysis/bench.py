"""Takes the measurements of scripts/bench.sh: bench.py SCRATCH_FOLDER [PART ...].

The folder holds the binaries, the benchmark executables and the case files.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import h5py
import numpy as np

import bench_release
import openfoam
from histories import print_table, read_run

Figures = dict[str, float]
# A timing is the median of this many runs.
REPEATS = 9
STEPS = {"standard": "500", "study": "100"}
# Bytes that a stage reads and writes for each cell, and its flops in matrix products.
BYTES = {
    "extrapolation": 48,
    "filter": 32,
    "momentum y": 72,
    "momentum x": 72,
    "pressure strips": 32,
    "projection": 64,
}
STRIP_FLOPS, ROWS_PER_SEPARATOR = 32, 16
# The network that the projection assumes: µs for each hop of a message, and bytes in a µs.
LATENCY, BANDWIDTH = 2, 1e4


def launched(ranks: int, command: list[str]) -> list[str]:
    crowded = ["--oversubscribe", "--mca", "mpi_yield_when_idle", "1"] if ranks > 2 else []
    return ["mpirun", *crowded, "-n", str(ranks), *command]


def measure(*commands: list[str]) -> Figures:
    """Runs benchmarks at the same time, and gives the largest value of each figure."""
    jobs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for command in commands]
    figures: Figures = {}
    for job in jobs:
        for line in job.communicate()[0].splitlines():
            name, value, _unit = line.split("\t")
            figures[name] = max(figures.get(name, 0), float(value))
        if job.returncode:
            sys.exit(f"{job.args!r} failed")
    return figures


def typical(key: str, *trials: list[list[str]]) -> list[Figures]:
    """For each trial, its run with the median `key`. They take turns, as a machine's speed drifts."""
    rounds = [[measure(*commands) for commands in trials] for _ in range(REPEATS)]
    trial_runs = zip(*rounds, strict=True)
    return [sorted(runs, key=lambda figures: figures[key])[REPEATS // 2] for runs in trial_runs]


def simulate(arguments: str, ranks: int = 0, wrapper: tuple[str, ...] = ()) -> float:
    """Runs platesim into the folder `run`, and gives its wall time."""
    command = [*wrapper, "./platesim", *arguments.split(), "--out", "run", "--overwrite", "--quiet"]
    start = time.perf_counter()
    subprocess.run(launched(ranks, command) if ranks else command, check=True)
    return time.perf_counter() - start


def peer() -> None:
    dt, times = 0.002, [k / 10 for k in range(1, 11)]
    case = (
        "translation.in motion.direction=90 run.model=viscous run.end_time=1 output.snapshots=10"
        f" viscous.plate_cells=48 viscous.domain=22 viscous.dt={dt}"
    )
    before = [simulate(case) for _ in range(REPEATS)]
    force = read_run(Path("run"), "viscous")
    with h5py.File(next(Path("run/viscous").glob("snapshot-*.h5"))) as snapshot:
        grid = openfoam.Grid(snapshot["x_faces"][:].tolist(), snapshot["y_faces"][:].tolist())
    theirs, their_force = openfoam.run(Path("foam").resolve(), grid, 1000, dt, times)
    ours = median(before + [simulate(case) for _ in range(REPEATS)])
    difference = abs(force.at(np.array(times)) - their_force).sum() / np.abs(their_force).sum()
    nx, ny = len(grid.x) - 1, len(grid.y) - 1
    rows = [
        [name, str(steps), f"{seconds:.2f}", f"{1e9 * seconds / (nx * ny * steps):.0f}"]
        for name, steps, seconds in [
            ("pimpleFoam", round(1 / dt), theirs),
            ("platesim", len(force.time), ours),
        ]
    ]
    header = ["Solver", "Steps", "Seconds, start to exit", "ns per cell and step"]
    print_table(f"Normal plate to t = 1 on {nx} x {ny} cells, one rank", header, rows)
    per_step = theirs / ours * len(force.time) * dt
    print(f"\nplatesim is {theirs / ours:.0f} times as fast, and {per_step:.0f} times for a step.")
    print(f"The forces differ by {difference:.2%}.")
    if difference > 0.02:
        sys.exit("The forces differ by more than 2%, so the timing means nothing.")


def scaling(name: str, command: list[str], key: str) -> list[str]:
    """One rank, two ranks, and two independent runs at once: the most that two cores can give."""
    cores = sorted(os.sched_getaffinity(0))[:2]
    independent = [["taskset", "-c", str(core), *command] for core in cores]
    runs = typical(key, [launched(1, command)], [launched(2, command)], independent)
    one, two, pair = (figures[key] for figures in runs)
    ratios = [one, two, one / two, 2 * one / pair]
    return [name, *(f"{value:.2f}" for value in ratios), f"{pair / two / 2:.0%}"]


SCALING_HEADER = ["Problem", "One rank", "Two ranks", "Speed-up", "Ceiling", "Of the ceiling"]


def stages() -> None:
    limits = measure(["./viscous", "limits"])
    print_table(
        "One core's limits", ["GFlop/s or GB/s", ""], [[k, str(v)] for k, v in limits.items()]
    )
    commands = {grid: ["./viscous", grid, steps] for grid, steps in STEPS.items()}
    runs = dict(zip(STEPS, typical("step", *([run] for run in commands.values())), strict=True))
    names = [name for name, cost in runs["study"].items() if name != "cells" and cost >= 0.05]
    rows = []
    for stage in names:
        row = [stage]
        for figures, size in zip(runs.values(), (6, 70), strict=True):
            flops = {
                "pressure strips": STRIP_FLOPS,
                "projection": STRIP_FLOPS,
                "pressure separators": 2 * figures["cells"] ** 0.5 / ROWS_PER_SEPARATOR,
            }.get(stage, 0)
            floor = (
                BYTES.get(stage, 0) / limits[f"bandwidth on {size} MB"]
                + flops / limits["matrix product"]
            )
            row += (
                [f"{figures[stage]:.1f}", f"{floor:.1f}" if floor else ""]
                if stage in figures
                else ["", ""]
            )
        rows.append(row)
    print_table(
        "Viscous step, ns per cell", ["Stage", "standard", "its limit", "study", "its limit"], rows
    )
    print(
        f"\nA cell costs {runs['study']['step'] / runs['standard']['step']:.2f} times as much on study."
    )


def two_ranks() -> None:
    rows = [scaling(grid, ["./viscous", grid, steps], "step") for grid, steps in STEPS.items()]
    print_table("Viscous step, ns per cell", SCALING_HEADER, rows)


def projection() -> None:
    rows = []
    for grid, counts in {"standard": (2, 4, 16), "fine": (2, 16, 64)}.items():
        for count in counts:
            figures = measure(launched(count, ["./viscous", grid, "shares"]))
            alone, own = figures["one rank"], figures["busiest rank"]
            network = LATENCY * figures["hops"] + figures["bytes"] / BANDWIDTH
            sent = f"{figures['messages']:.0f}, {figures['hops']:.0f}, {figures['bytes'] / 1e3:.0f}"
            speed_ups = [f"{alone / cost:.1f}" for cost in (own, own + network)]
            rows.append([grid, str(count), f"{alone:.0f}", f"{own:.0f}", sent, *speed_ups])
    header = ["Grid", "Ranks", "One rank, µs", "Busiest rank, µs", "Messages, hops, kB"]
    print_table("A step's shares", [*header, "Speed-up of the work", "With the network"], rows)


def memory() -> None:
    cells = measure(["./viscous", "study", "2"])["cells"]

    def peak_megabytes(resolution: str, ranks: int) -> float:
        case = f"heave.in run.model=viscous run.end_time=0.002 output.snapshots=1 {resolution}"
        simulate(case, ranks, ("/usr/bin/time", "--format=%M", "--append", "--output=memory"))
        peak = max(map(int, Path("memory").read_text().split()))
        Path("memory").unlink()
        return peak * 1024 / 1e6

    rows = []
    for ranks in (1, 2, 4):
        libraries = peak_megabytes("viscous.plate_cells=8 viscous.reynolds=10", ranks)
        peak = peak_megabytes("viscous.resolution=study", ranks)
        per_cell = 1e6 * (peak - libraries) * ranks / cells
        rows.append([str(ranks), f"{peak:.0f}", f"{libraries:.0f}", f"{per_cell:.0f}"])
    header = ["Ranks", "Peak MB a rank", "Of that, libraries", "Bytes per cell"]
    print_table("Memory at the study's resolution, with a snapshot and a checkpoint", header, rows)


def inviscid() -> None:
    lines = subprocess.check_output(["./inviscid", "kernel", "steps"], text=True).splitlines()
    print_table(
        "Inviscid model, one rank",
        ["Measure", "Value", "Unit"],
        [line.split("\t") for line in lines],
    )
    rows = [
        scaling(f"4,000 points, {method}", ["./inviscid", "ranks"], method)
        for method in ("fast", "direct")
    ]
    print_table("Inviscid step, ms", SCALING_HEADER, rows)


def output() -> None:
    rows = []
    for ranks in (1, 2):
        runs = []
        for _ in range(REPEATS):
            wall = simulate("heave.in", ranks)
            models = json.loads(Path("run/summary.json").read_text())["models"].values()
            stages = [stage for model in models for stage in model["stages"].items()]
            writing = sum(
                seconds
                for name, seconds in stages
                if name in ("tables", "snapshots", "checkpoints")
            )
            runs.append((wall, writing))
        wall, writing = (median(column) for column in zip(*runs, strict=True))
        rows.append([str(ranks), f"{wall:.2f}", f"{writing:.3f}", f"{writing / wall:.1%}"])
    print_table("input/heave.in", ["Ranks", "Seconds", "Output and checkpoints", "Share"], rows)


def main() -> None:
    os.chdir(sys.argv[1])
    beside = (
        bench_release.accuracy,
        bench_release.others,
        bench_release.same_grid,
        bench_release.study,
    )
    alone = (stages, memory, two_ranks, projection, inviscid, output, peer)
    parts = {part.__name__.replace("_", "-"): part for part in (*beside, *alone)}
    for name in sys.argv[2:] or parts:
        if name not in parts:
            sys.exit(f"no part is named {name}: there are {', '.join(parts)}")
        parts[name]()


if __name__ == "__main__":
    main()
