"""Prints the study's tables beside ours: study.py RESULTS_FOLDER [true, for the spread]."""

import sys
from pathlib import Path
from statistics import mean

from histories import print_table, read_rows, read_run, relative_l1

# Least, mean and greatest error, from Loo and Alben's summary table.
CLASSES = {
    "oscillation": ("Oscillation", 0.092, 0.18, 0.29),
    "heave": ("Heave", 0.063, 0.19, 0.30),
    "pitch": ("Pitch", 0.097, 0.18, 0.25),
    "heave_pitch": ("Heave and pitch", 0.13, 0.18, 0.21),
    "pitch_up": ("Pitch-up", 0.084, 0.11, 0.17),
    "rotation_with_drift": ("Rotation with drift", 0.083, 0.15, 0.21),
    "rotation_without_drift": ("Rotation without drift", 0.15, 0.31, 0.84),
    "translation": ("Translation", 0.10, 0.20, 0.51),
}
# For each pivot, their error at Re = 500, 1000 and 2000.
REYNOLDS = {0: (0.11, 0.098, 0.091), 0.25: (0.11, 0.094, 0.086), 0.5: (0.12, 0.096, 0.079)}


def finished(sweep: Path) -> list[dict[str, str]]:
    return [row for row in read_rows(sweep / "sweep.csv") if row["status"] == "done"]


def with_errors(out: Path, case: str) -> list[dict[str, str]]:
    rows = finished(out / "motions")
    return [row for row in rows if row["case"] == case and row["relative_l1_error"]]


def summary(out: Path) -> None:
    table = []
    for case, (name, *theirs) in CLASSES.items():
        errors = [float(row["relative_l1_error"]) for row in with_errors(out, case)]
        ours = [f"{measure(errors):.3f}" if errors else "" for measure in (min, mean, max)]
        excess = f"{mean(errors) - theirs[1]:+.3f}" if errors else ""
        table.append([name, str(len(errors)), *ours, *map(str, theirs), excess])
    header = ["Motions", "Runs", "Min", "Mean", "Max", "Study min", "Study mean", "Study max"]
    print_table("Relative L1 error of normal force", [*header, "Mean less study's"], table)
    for row in read_rows(out / "motions/sweep.csv"):
        if row["note"]:
            print(f"\n{row['run']} ({row['status']}): {row['note']}")


def reynolds(out: Path) -> None:
    errors = {
        (float(row["motion.pivot"]), float(row["viscous.reynolds"])): float(
            row["relative_l1_error"]
        )
        for row in finished(out / "reynolds")
    }
    numbers = (500, 1000, 2000)
    table = [
        [str(pivot)]
        + [
            f"{errors.get((pivot, number), float('nan')):.3f} ({error})"
            for number, error in zip(numbers, theirs, strict=True)
        ]
        for pivot, theirs in REYNOLDS.items()
    ]
    header = ["Pivot", *(f"Re = {number}" for number in numbers)]
    print_table("Pitch-up at K = 0.2: our error (the study's)", header, table)


def delta(out: Path) -> None:
    table = []
    for row in with_errors(out, "translation"):
        viscous = read_run(out / "motions" / row["run"], "viscous")
        errors = {
            other["inviscid.delta"]: relative_l1(
                read_run(out / "delta" / other["run"], "inviscid"), viscous
            )
            for other in finished(out / "delta")
            if other["motion.direction"] == row["motion.direction"]
        }
        errors["0.1"] = float(row["relative_l1_error"])
        cells = [f"{errors.get(size, float('nan')):.3f}" for size in ("0.1", "0.15", "0.2")]
        table.append([row["motion.direction"], *cells])
    header = ["Direction", "delta = 0.1", "delta = 0.15", "delta = 0.2"]
    print_table("Translation: error by blob size", header, table)


def copies(out: Path, run: str, model: str) -> list[Path]:
    """A run, and then those that differ from it only by a perturbation of `model`."""
    sweep = out / f"spread-{model}"
    names = [row["run"] for row in finished(sweep)]
    return [out / "motions" / run] + [
        sweep / name for name in names if f"{name}_".startswith(f"{run}_")
    ]


def spread(out: Path) -> None:
    table = []
    for case in ("oscillation", "rotation_without_drift"):
        class_errors = []
        for row in with_errors(out, case):
            viscous, inviscid = (
                [read_run(copy, model) for copy in copies(out, row["run"], model)]
                for model in ("viscous", "inviscid")
            )
            errors = [relative_l1(a, b) for a in inviscid for b in viscous]
            class_errors.append(errors)
            scatter = [
                f"{mean(relative_l1(copy, runs[0]) for copy in runs[1:]):.3f}"
                for runs in (viscous, inviscid)
            ]
            table.append([row["run"], *scatter, f"{min(errors):.3f} to {max(errors):.3f}"])
        means = [mean(errors) for errors in zip(*class_errors, strict=True)]
        table.append([f"{case}: class mean", "", "", f"{min(means):.3f} to {max(means):.3f}"])
    header = [
        "Run",
        "Viscous copies differ by",
        "Inviscid copies differ by",
        "Error between models",
    ]
    print_table("Copies with Re or delta changed by 0.1% or less", header, table)


def main() -> None:
    out = Path(sys.argv[1])
    summary(out)
    reynolds(out)
    delta(out)
    if sys.argv[2:] == ["true"]:
        spread(out)


if __name__ == "__main__":
    main()
