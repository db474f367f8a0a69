"""Takes the measurements of scripts/bench.sh: bench.py SCRATCH_FOLDER [PART ...].

The folder holds the binaries, the step's benchmark and some of input/.
"""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from bench_baselines import REPEATS, SIXTEEN_PLATES, accuracy, instruction_sets, step
from bench_openfoam import openfoam_comparison
from histories import print_table

# For the step's benchmark: the model, the case, the steps before those timed, their number, and
# the rounds. The sheets have 4,000 points after 2,000 steps.
SHEET = (
    "inviscid heave.in 1984 16 {} run.end_time=11 inviscid.physics=study inviscid.merge_tolerance=0"
)
PROBLEMS = {
    "standard": "viscous heave.in 240 32 {}",
    "fine": "viscous heave.in 40 8 {} viscous.resolution=fine",
    "4,000 points, fast sum": SHEET,
    "4,000 points, direct sum": SHEET + " inviscid.summation_tolerance=0",
}
FIN = "viscous fin.in 240 16 {} viscous.resolution=standard viscous.region=-0.5,1.5,-1,1"
IMMERSED = {
    "The attached grid": PROBLEMS["standard"],
    "One rigid plate": FIN + " viscous.grid=immersed body.bending=rigid",
    "One bending plate": FIN,
    "Two plates": "viscous tandem.in 240 16 {}",
    "16 plates": "viscous sixteen.in 8 8 {} run.end_time=1",
}
# The network that the projection assumes: µs for each hop of a message, and bytes in a µs.
LATENCY, BANDWIDTH = 2, 1e4


def launched(ranks: int, command: list[str]) -> list[str]:
    crowded = ["--oversubscribe", "--mca", "mpi_yield_when_idle", "1"] if ranks > 2 else []
    return ["mpirun", *crowded, "-n", str(ranks), *command]


def measure(problem: str, ranks: int, *mode: str, cap: str = "") -> dict[str, float]:
    rounds = REPEATS if mode else 5 * REPEATS
    command = launched(
        ranks, ["./step", *mode, *(PROBLEMS | IMMERSED)[problem].format(rounds).split()]
    )
    said = subprocess.check_output(command, text=True, env={**os.environ, "PLATESIM_SIMD": cap})
    return {
        name: float(value) for name, value, _ in (line.split("\t") for line in said.splitlines())
    }


def simulate(arguments: str, ranks: int = 0, wrapper: tuple[str, ...] = ()) -> float:
    """Runs platesim into the folder `run`, and gives its wall time."""
    command = [*wrapper, "./platesim", *arguments.split(), "--out", "run", "--overwrite", "--quiet"]
    start = time.perf_counter()
    subprocess.run(launched(ranks, command) if ranks else command, check=True)
    return time.perf_counter() - start


def stages() -> None:
    for problems, unit in [
        (["standard", "fine"], "ns per cell"),
        (["4,000 points, fast sum"], "µs"),
    ]:
        columns: dict[str, dict[str, float]] = {}
        for problem in REPEATS * problems:
            for instructions, cap in instruction_sets().items():
                figures, title = measure(problem, 1, cap=cap), f"{problem}, {instructions}"
                scale = 1e3 / figures.pop("elements") if unit != "µs" else 1
                column = {name: scale * value for name, value in figures.items()}
                columns[title] = min(
                    column, columns.get(title, column), key=lambda c: c["one rank"]
                )
        names = dict.fromkeys(name for column in columns.values() for name in column)
        rows = [
            [
                name.removeprefix("one rank: "),
                *(f"{of.get(name, 0):.1f}" for of in columns.values()),
            ]
            for name in names
            if name.startswith("one rank")
        ]
        print_table(f"A step on one rank, {unit}", ["Stage", *columns], rows)


def two_ranks() -> None:
    """The ceiling is what two separate runs achieve at once, as the cores share hardware."""
    rows = []
    for problem in PROBLEMS:
        figures = measure(problem, 2)
        for part in ["", ": blob sum"] if "fast" in problem else [""]:
            one, two, pair = (
                figures[of + part] for of in ("one rank", "all ranks", "separate runs")
            )
            ratios = [f"{one / two:.2f}", f"{2 * one / pair:.2f}"]
            rows.append([problem + part, f"{one:.0f}", f"{two:.0f}", *ratios])
    print_table("A step, µs", ["Problem", "One rank", "Two ranks", "Speed-up", "Ceiling"], rows)


def immersed() -> None:
    Path("sixteen.in").write_text(SIXTEEN_PLATES)
    turns = [{problem: measure(problem, 2) for problem in IMMERSED} for _ in range(REPEATS)]
    rows = []
    for problem in IMMERSED:
        runs = [turn[problem] for turn in turns]
        best = min(runs, key=lambda run: run["one rank"])
        cells, one, plates = best["elements"], best["one rank"], best.get("one rank: plates", 0)
        speed_up = median(run["one rank"] / run["all ranks"] for run in runs)
        figures = [f"{cells:.0f}", f"{1e3 * one / cells:.1f}", f"{plates / one:.0%}"]
        rows.append([problem, *figures, f"{speed_up:.2f}"])
    header = ["Step", "Cells", "ns per cell", "The plates' share", "Speed-up on two ranks"]
    print_table("A step at standard", header, rows)


def many_ranks() -> None:
    rows = []
    for problem, counts in zip(PROBLEMS, [(2, 4, 16), (2, 16, 64), (2, 16), (16,)], strict=True):
        for count in counts:
            figures = measure(problem, count, "replay")
            alone, own = figures["one rank"], figures["busiest rank"]
            network = LATENCY * figures["hops"] + figures["bytes"] / BANDWIDTH
            sent = f"{figures['messages']:.0f}, {figures['hops']:.0f}, {figures['bytes'] / 1e3:.0f}"
            speed_ups = [f"{alone / cost:.1f}" for cost in (own, own + network)]
            rows.append([problem, str(count), f"{alone:.0f}", f"{own:.0f}", sent, *speed_ups])
    header = ["Problem", "Ranks", "One rank, µs", "Busiest rank, µs", "Messages, hops, kB"]
    print_table("A step's shares", [*header, "Speed-up of the work", "With the network"], rows)


def memory() -> None:
    study = "viscous.resolution=study"
    said = subprocess.check_output(["./platesim", "check", "heave.in", study], text=True)
    cells = int(re.findall(r"(\d+) cells, ", said)[0])

    def peak_megabytes(resolution: str, ranks: int) -> float:
        case = f"heave.in run.model=viscous run.end_time=0.002 output.snapshots=1 {resolution}"
        simulate(case, ranks, ("/usr/bin/time", "--format=%M", "--append", "--output=memory"))
        peak = max(map(int, Path("memory").read_text().split()))
        Path("memory").unlink()
        return peak * 1024 / 1e6

    rows = []
    for ranks in (1, 2, 4):
        libraries = peak_megabytes("viscous.plate_cells=8 viscous.reynolds=10", ranks)
        peak = peak_megabytes(study, ranks)
        per_cell = 1e6 * (peak - libraries) * ranks / cells
        rows.append([str(ranks), f"{peak:.0f}", f"{libraries:.0f}", f"{per_cell:.0f}"])
    header = ["Ranks", "Peak MB a rank", "Of that, libraries", "Bytes per cell"]
    print_table("Memory at the study's resolution, with a snapshot and a checkpoint", header, rows)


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


PARTS = {
    "step": step,
    "accuracy": accuracy,
    "stages": stages,
    "two-ranks": two_ranks,
    "immersed": immersed,
    "many-ranks": many_ranks,
    "memory": memory,
    "output": output,
    "openfoam": openfoam_comparison,
}


def main() -> None:
    os.chdir(sys.argv[1])
    for name in sys.argv[2:]:
        if name not in PARTS:
            sys.exit(f"no part is named {name}: there are {', '.join(PARTS)}")
    for name in sys.argv[2:] or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main()
