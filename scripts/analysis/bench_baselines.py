"""The parts of scripts/bench.sh that set this build beside others."""

import json
import os
import subprocess
from pathlib import Path
from statistics import geometric_mean, median
from tempfile import TemporaryDirectory

from histories import History, print_table, relative_l1
from runs import Runner, each

REPEATS = int(os.environ.get("REPEATS", "3"))


def motion(end_time: float, kind: str, **keys: float) -> str:
    lines = "".join(f"{key} = {value}\n" for key, value in keys.items())
    return f"[run]\nend_time = {end_time}\n[motion]\nkind = {kind}\n{lines}"


# The grids were chosen on these.
SEVEN = {
    "Heave, St 0.2, KC 1": motion(3, "heave", strouhal=0.2, kc=1),
    "Heave, St 0.4, KC 1": motion(2, "heave", strouhal=0.4, kc=1),
    "Oscillation, KC 2.4": motion(4.8, "oscillation", kc=2.4),
    "Rotation, R 0.5, drift 1": motion(2, "rotation", radius=0.5, offset=45, drift=1),
    "Translation at 30°": motion(5, "translation", direction=30),
    "Rotation, R 1": motion(8, "rotation", radius=1, offset=45, drift=0),
    "Pitch-up, K 0.4": motion(3.1, "pitch_up", rate=0.4, pivot=0.25),
}
OTHERS = {
    "Pitch, St 0.4, KC 1.5": motion(3, "pitch", strouhal=0.4, kc=1.5),
    "Heave and pitch, phase 90°": motion(2, "heave_pitch", strouhal=0.2, kc=1, phase=90),
    "Translation at 70°": motion(4, "translation", direction=70),
    "Oscillation, KC 1.2": motion(2.4, "oscillation", kc=1.2),
    "Hover, Re 100": motion(8.8, "formula")
    + "x = 1.4*cos(t/1.4)\nangle = 90 + 45*sin(t/1.4)\n[viscous]\nreynolds = 100\n",
}


HEAVE = motion(1, "heave", strouhal=0.2, kc=1)
BENDING_PLATE = (
    motion(1, "fixed", pivot=1) + "[body]\nmass = 0.5\nbending = 0.35\nstart_bend = 15\n"
)
SIXTEEN_PLATES = "".join(
    f"[motion{f'.plate{k}' if k else ''}]\nkind = formula\nx = {1.5 * (k % 4)}\n"
    f"y = {0.75 * (k // 4)} + 0.1*sin(pi*t + {k})\n{'' if k else 'stream = 1'}\n"
    for k in range(16)
)
# Each step's case, its model, and an end time that takes about half a second.
STEPS = {
    "Attached grid": (HEAVE, "viscous", 1.2),
    "Immersed, one bending plate": (BENDING_PLATE, "viscous", 1.2),
    "Immersed, 16 rigid plates": (SIXTEEN_PLATES, "viscous", 0.005),
    "Vortex sheet": (HEAVE, "inviscid", 6),
}


def builds() -> list[str]:
    return ["./platesim", *sorted(map(str, Path("baselines").iterdir()))]


def instruction_sets() -> dict[str, str]:
    """Those that this processor has, each with the value of PLATESIM_SIMD that chooses it."""
    sets = {}
    for cap in os.environ.get("CAPS", "avx512 avx2 neon none").split():
        environment = {**os.environ, "PLATESIM_SIMD": cap}
        version = subprocess.check_output(["./platesim", "--version"], env=environment, text=True)
        sets[version.split("vector instructions: ")[1].strip()] = cap
    return sets


def accepts(build: str, case: str) -> bool:
    Path("case.in").write_text(case)
    command = [build, "check", "case.in", "run.end_time=1"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def once(build: str, case: str, model: str, *settings: str) -> tuple[History, float, float]:
    """A run's normal force, its milliseconds for a step, and its processor time in all."""
    with TemporaryDirectory() as folder:
        run = Runner(build, Path(folder)).run(case, model, *settings)
        summary = json.loads((run.folder / "summary.json").read_text())["models"][model]
        others = sum(summary["stages"].get(name, 0) for name in ("set-up", "checkpoints"))
        return run.history(), 1e3 * (summary["seconds"] - others) / summary["steps"], run.seconds()


def step() -> None:
    """A shared machine's speed drifts. So the builds take turns, and a ratio is the turns' median."""
    rows, (ours, *baselines) = [], builds()
    for instructions, cap in instruction_sets().items():
        os.environ["PLATESIM_SIMD"] = cap
        for name, (case, model, end) in STEPS.items():
            able = [ours, *(build for build in baselines if accepts(build, case))]
            turns = [
                {build: once(build, case, model, f"run.end_time={end}")[1] for build in able}
                for _ in range(3 * REPEATS)
            ]
            ratios = [
                f"{median(turn[ours] / turn[build] for turn in turns):.2f}" if build in able else ""
                for build in baselines
            ]
            rows.append([name, instructions, f"{min(turn[ours] for turn in turns):.2f}", *ratios])
        del os.environ["PLATESIM_SIMD"]
    over = (f"Over that of {Path(build).name}" for build in baselines)
    print_table("A step at the default resolution", ["Step", "Instructions", "ms", *over], rows)


def errors_and_times(cases: dict[str, str]) -> None:
    fine = Runner("./platesim", Path(os.environ["REFERENCES"]))
    references = each(
        lambda case: fine.run(case, "viscous", "viscous.resolution=fine").history(), cases.values()
    )
    header, columns = ["Case"], [[*cases, "Geometric mean", "Seconds for all"]]
    for resolution in ("draft", "standard"):
        for build in builds():
            setting = f"viscous.resolution={resolution}"
            runs = [once(build, case, "viscous", setting) for case in cases.values()]
            errors = [100 * relative_l1(a, run[0]) for a, run in zip(references, runs, strict=True)]
            figures = [*errors, geometric_mean(errors), sum(run[2] for run in runs)]
            header.append(f"{resolution}, {Path(build).name}")
            columns.append([f"{figure:.2f}" for figure in figures])
    rows = [list(row) for row in zip(*columns, strict=True)]
    print_table("Error of normal force against fine, in per cent", header, rows)


def accuracy() -> None:
    errors_and_times(SEVEN)
    errors_and_times(OTHERS)
