"""Judges the runs of scripts/validate.sh: validation.py RESULTS_FOLDER [REFERENCE_FOLDER]."""

import json
import sys
from pathlib import Path

import numpy as np

from figures import Panel, draw
from histories import History, print_table, read_column, read_run, relative_l1

# Koumoutsakos and Shiels (1996), doi:10.1017/S0022112096008695, read at second hand from their
# figure to about 0.2.
PUBLISHED_DRAG = History(
    np.array([0.5, 1, 1.5, 2, 2.5, 3, 4, 5]), np.array([3.5, 3.1, 2.6, 2.3, 2.0, 1.76, 1.44, 1.24])
)
# From the independent implementation, by Reynolds number.
STEADY_DRAG = {20: 2.09, 40: 1.67}
MODELS = ("viscous", "inviscid")


class Checks:
    def __init__(self, out: Path) -> None:
        self.out = out
        self.rows: list[list[str]] = []

    def at_most(self, name: str, error: float, limit: float) -> None:
        self.add(name, f"{error:.2%}", f"{limit:.0%}", error <= limit)

    def add(self, name: str, measured: str, limit: str, holds: bool) -> None:
        self.rows.append([name, measured, limit, "ok" if holds else "MISSED"])

    def drag(self, run: str) -> History:
        force = read_run(self.out / run, "viscous")
        return History(force.time, -2 * force.value)


def independent(checks: Checks, reference: Path) -> None:
    panels = []
    for path in sorted((reference / "independent").glob("*.csv")):
        panel = Panel(path.stem, {})
        for model, limit in zip(MODELS, (0.02, 0.05), strict=True):
            theirs = read_column(path, f"{model}_normal_force")
            ours = read_run(checks.out / path.stem, model)
            checks.at_most(f"{path.stem}, {model}", relative_l1(ours, theirs), limit)
            panel.ours[model] = ours.between(theirs.time[0], theirs.time[-1])
            panel.theirs[f"independent, {model}"] = theirs
        panels.append(panel)
    draw(checks.out / "independent.png", panels)


def public(checks: Checks, reference: Path) -> None:
    table = np.loadtxt(reference / "public/pitch_up_45.dat")
    angle, along, across = table[:, 3], table[:, 10], table[:, 11]
    theirs = History(table[:, 0], across * np.cos(angle) - along * np.sin(angle)).between(0.5, 4)
    ours = {model: read_run(checks.out / "pitch_up_45", model).between(0.4, 4) for model in MODELS}
    checks.at_most("pitch-up to 45 degrees, viscous", relative_l1(ours["viscous"], theirs), 0.06)
    panels = [Panel("pitch-up to 45°", ours, {"UNSflow data, viscous": theirs})]

    # That plate's chord is 2, and its columns are twice the force.
    path = reference / "public/sheet_60deg.csv"
    lift, drag = (read_column(path, name, "t") for name in ("2Fy_pressure", "minus2Fx_pressure"))
    theirs = History(lift.time / 2, -np.hypot(lift.value, drag.value) / 4).between(0.25, 3)
    sheet = read_run(checks.out / "translate_60", "inviscid").between(0.2, 3)
    checks.at_most("sheet at 60 degrees, inviscid", relative_l1(sheet, theirs), 0.05)
    panels.append(Panel("translation at 60°", {"inviscid": sheet}, {"PotentialFlow.jl": theirs}))
    draw(checks.out / "public.png", panels)


def normal_plate(checks: Checks) -> None:
    drag = checks.drag("normal_plate")
    ours = drag.at(PUBLISHED_DRAG.time)
    for time, value, theirs in zip(PUBLISHED_DRAG.time, ours, PUBLISHED_DRAG.value, strict=True):
        name = f"normal plate, drag {value:.2f} against {theirs} at t = {time}"
        checks.at_most(name, abs(value / theirs - 1), 0.12)
    published = {"Koumoutsakos and Shiels": PUBLISHED_DRAG}
    panels = [Panel("Re = 1000", {"viscous": drag.between(0.2, 5)}, published, "drag coefficient")]

    bubble = read_run(checks.out / "normal_plate", "viscous", "bubble_length")
    for start, end in [(0.5, 1), (1, 3)]:
        times = np.geomspace(start, end, 12)
        exponent = np.polyfit(np.log(times), np.log(bubble.at(times)), 1)[0]
        checks.rows.append(
            [f"bubble's growth exponent, t = {start} to {end}", f"{exponent:.2f}", "", ""]
        )
    times = np.geomspace(0.4, 3, 12)
    law = {"t^(2/3), through t = 1": History(times, bubble.at(np.ones(1)) * times ** (2 / 3))}
    panels.append(
        Panel("Re = 1000", {"viscous": bubble.between(0.2, 5)}, law, "bubble length", "log")
    )

    for reynolds, steady in STEADY_DRAG.items():
        drag = checks.drag(f"steady_{reynolds}")
        name = f"steady drag {drag.value[-1]:.3f} against {steady} at Re = {reynolds}"
        checks.at_most(name, abs(drag.value[-1] / steady - 1), 0.02)
        point = {"independent": History(drag.time[-1:], np.array([steady]))}
        late = {"viscous": drag.between(2, np.inf)}
        panels.append(Panel(f"Re = {reynolds}", late, point, "drag coefficient"))
    draw(checks.out / "normal-plate.png", panels)


def edgewise_plate(checks: Checks) -> None:
    for reynolds in (100, 1000):
        # Blasius's friction on both faces, and the triple deck's correction for the trailing edge.
        theory = 1.328 / reynolds**0.5 + 2.661 / reynolds**0.875
        drag = -read_run(checks.out / f"edgewise_{reynolds}", "viscous", "tangential_force").value[
            -1
        ]
        name = f"edgewise drag {drag:.5f} against {theory:.5f} at Re = {reynolds}"
        checks.at_most(name, abs(drag / theory - 1), 0.02)


def study_grid(checks: Checks) -> None:
    panels = []
    for name in ("heave", "rotation"):
        ours, study = (
            read_run(checks.out / f"{name}_{grid}", "viscous") for grid in ("standard", "study")
        )
        checks.at_most(f"{name}, standard against the study's grid", relative_l1(study, ours), 0.02)
        ours, study = ours.between(0.02, 1), study.between(0.02, 1)
        panels.append(Panel(f"{name}, standard", {"viscous": ours}, {"resolution = study": study}))
    draw(checks.out / "study-grid.png", panels)


def error_estimates(checks: Checks) -> None:
    panels = []
    for name in ("heave", "oscillation", "translation"):
        folder = checks.out / f"converge_{name}"
        panel = Panel(name, {}, quantity="difference from the finer run")
        for model, result in json.loads((folder / "converge.json").read_text())["models"].items():
            estimate = result["history"]["relative_l1_errors"][1]
            ours, finer = (
                read_run(folder / "medium", model),
                read_run(checks.out / f"finer_{name}", model),
            )
            error = relative_l1(finer, ours)
            label = f"{name}, {model}: estimate {estimate:.2%} over error {error:.2%}"
            checks.add(label, f"{estimate / error:.2f}", "1/3 to 3", 1 / 3 <= estimate / error <= 3)
            panel.ours[model] = History(ours.time, ours.value - finer.at(ours.time)).between(
                0.02, 1
            )
        panels.append(panel)
    draw(checks.out / "estimates.png", panels)


def main() -> None:
    checks = Checks(Path(sys.argv[1]))
    if len(sys.argv) > 2:
        independent(checks, Path(sys.argv[2]))
        public(checks, Path(sys.argv[2]))
    else:
        print("No reference folder was given, so the checks against force histories are skipped.")
    normal_plate(checks)
    edgewise_plate(checks)
    study_grid(checks)
    error_estimates(checks)
    print_table("Validation", ["Check", "Measured", "Limit", ""], checks.rows)
    print(f"\nThe figures are in {checks.out}.")
    sys.exit(any(row[-1] == "MISSED" for row in checks.rows))


if __name__ == "__main__":
    main()
