"""The parts of scripts/bench.sh that set this build beside the release 13e4b93."""

import json
import os
import subprocess
import time
from pathlib import Path
from statistics import geometric_mean, mean, median
from tempfile import TemporaryDirectory

from histories import History, print_table, read_rows, relative_l1
from runs import Runner, each

BUILDS = ("./released", "./platesim")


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


def timed(case: str, settings: list[list[str]], repeats: int) -> list[tuple[History, float, float]]:
    """For each build: the force, the model's own wall time, and the whole run's processor time."""

    def once(build: str, settings: list[str]) -> tuple[History, float, float]:
        with TemporaryDirectory() as folder:
            run = Runner(build, Path(folder)).run(case, "viscous", *settings)
            summary = json.loads((run.folder / "summary.json").read_text())
            return run.history(), summary["models"]["viscous"]["seconds"], run.seconds()

    # The builds take turns, as a machine's speed drifts.
    rounds = [list(map(once, BUILDS, settings)) for _ in range(repeats)]
    return [
        (runs[0][0], median(run[1] for run in runs), median(run[2] for run in runs))
        for runs in zip(*rounds, strict=True)
    ]


def print_times(name: str, wall: list[float], processor: list[float]) -> None:
    for clock, (old, new) in (("in the model", wall), ("of processor time", processor)):
        print(f"{name}: {new:.2f} s {clock} against {old:.2f} s, so {new / old:.2f}")


def errors_and_times(cases: dict[str, str]) -> None:
    fine = Runner("./platesim", Path(os.environ["REFERENCES"]))
    references = each(
        lambda case: fine.run(case, "viscous", "viscous.resolution=fine").history(), cases.values()
    )
    columns = []
    print()
    for resolution in ("draft", "standard"):
        settings = [[f"viscous.resolution={resolution}"]] * 2
        repeats = int(os.environ.get("REPEATS", "3"))
        builds = list(
            zip(*(timed(case, settings, repeats) for case in cases.values()), strict=True)
        )
        wall = [sum(run[1] for run in runs) for runs in builds]
        print_times(resolution, wall, [sum(run[2] for run in runs) for runs in builds])
        for runs in builds:
            errors = [relative_l1(a, run[0]) for a, run in zip(references, runs, strict=True)]
            columns.append([f"{100 * error:.2f}" for error in [*errors, geometric_mean(errors)]])
    rows = [list(row) for row in zip([*cases, "Geometric mean"], *columns, strict=True)]
    header = ["Case", "draft, 13e4b93", "draft", "standard, 13e4b93", "standard"]
    print_table("Error of normal force against fine, in per cent", header, rows)


def accuracy() -> None:
    errors_and_times(SEVEN)


def others() -> None:
    errors_and_times(OTHERS)


def same_grid() -> None:
    case = motion(1, "heave", strouhal=0.2, kc=1)
    old, new = timed(case, [[], ["viscous.advection=second"]], 9)
    print()
    print_times("Second order on 352 x 276 cells", [old[1], new[1]], [old[2], new[2]])
    print(f"The forces differ by {relative_l1(old[0], new[0]):.0e}.")


def study() -> None:
    seconds, means = [], []
    for build in BUILDS:
        cases = sorted(map(str, Path("study").glob("*.in")))
        with TemporaryDirectory() as out:
            start = time.perf_counter()
            command = ["mpirun", "-n", "2", build, "sweep", *cases, "--out", out, "--quiet"]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            seconds.append(time.perf_counter() - start)
            errors: dict[str, list[float]] = {}
            for row in read_rows(Path(out) / "sweep.csv"):
                if row["relative_l1_error"]:
                    errors.setdefault(row["case"], []).append(float(row["relative_l1_error"]))
        means.append({case: mean(values) for case, values in errors.items()})
    rows = [[case, *(f"{of[case]:.3f}" for of in means)] for case in means[0]]
    print_table("The study's class means", ["Motions", "13e4b93", "Now"], rows)
    old, new = seconds
    print(f"\nThe 69 motions on two ranks: {new:.0f} s against {old:.0f} s, so {new / old:.2f}")
