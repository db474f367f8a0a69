"""The sheet against the viscous model: which_model.py PLATESIM SCRATCH STUDY_SWEEP [PART ...]."""

import sys
from pathlib import Path
from statistics import mean, median

import numpy as np

from bending import bending
from error_against_cost import cost
from histories import History, print_table, relative_l1
from runs import ROOT, Motion, Run, Runner, each, motion_case, study_motions
from study import CLASSES

PHYSICS = ("study", "fitted")
FLAPPING = ("heave", "pitch", "heave_pitch")
# None of these is in the study.
OUTSIDE = {
    **{
        f"input/{name}.in": (ROOT / f"input/{name}.in").read_text()
        for name in ("formula", "table", "hover", "turbine")
    },
    "Heave, St 0.3, KC 3": motion_case("heave strouhal=0.3 kc=3", 6),
    "Pitch, St 0.3, KC 0.8": motion_case("pitch strouhal=0.3 kc=0.8", 2.4),
    "Harvester": motion_case(
        "formula y=sin(0.88*t) angle=76*cos(0.88*t) pivot=0.333 stream=1", 7.14
    ),
    "Plate accelerated at 45°": motion_case("formula x=-t^2/6 angle=-45", 4),
}
ACROSS_REYNOLDS = [
    motion_case("heave strouhal=0.2 kc=1", 3),
    motion_case("pitch strouhal=0.2 kc=1.5", 3),
    motion_case("heave_pitch strouhal=0.3 kc=1 phase=90", 2),
    motion_case("oscillation kc=1.6", 3.2),
    motion_case("pitch_up rate=0.4 pivot=0.25", 3),
    motion_case("translation direction=30", 3),
    motion_case("translation direction=70", 3),
    motion_case("rotation radius=0.5 offset=45 drift=1", 3),
]


def sheet(runner: Runner, case: str, physics: str, *settings: str) -> Run:
    return runner.run(case, "inviscid", f"inviscid.physics={physics}", *settings)


def error(run: Run, reference: Run, column: str = "normal_force") -> float:
    return relative_l1(run.history(column), reference.history(column))


def average(history: History, start: float, end: float = np.inf) -> float:
    part = history.between(start - 1e-9, end + 1e-9)
    return float(np.trapezoid(part.value, part.time) / (part.time[-1] - part.time[0]))


def late_thrust(run: Run, share: float) -> float:
    """Of a plate that travels towards -x, over the last `share` of the run."""
    force = run.history("force_x")
    return -average(force, (1 - share) * force.time[-1])


def classes(runner: Runner, sweep: Path) -> None:
    motions = study_motions(sweep)
    fitted = each(lambda motion: sheet(runner, motion.case, "fitted"), motions)
    sheets = [
        [Run(m.viscous.folder, "inviscid"), run] for m, run in zip(motions, fitted, strict=True)
    ]
    runs = dict(zip((motion.name for motion in motions), sheets, strict=True))

    def errors(group: list[Motion], physics: int, column: str = "normal_force") -> list[float]:
        return [error(runs[motion.name][physics], motion.viscous, column) for motion in group]

    groups = {name: [m for m in motions if m.kind == kind] for kind, (name, *_) in CLASSES.items()}
    groups |= {"Fitted half": motions[::2], "Other half": motions[1::2], "All": motions}
    table = []
    for name, group in groups.items():
        both = [errors(group, physics) for physics in (0, 1)]
        cells = [f"{mean(e):.3f} ({min(e):.2f} to {max(e):.2f})" for e in both]
        table.append([name, str(len(group)), *cells])
    turned = [m for m in motions if np.median(abs(m.viscous.history("moment").value)) > 1e-3]
    moments = [f"{mean(errors(turned, physics, 'moment')):.3f}" for physics in (0, 1)]
    table.append(["Moment", str(len(turned)), *moments])
    print_table("Error of normal force", ["Motions", "Runs", *PHYSICS], table)

    table = []
    for motion in (motion for motion in motions if motion.kind in FLAPPING):
        thrusts = [late_thrust(run, 2 / 3) for run in (motion.viscous, *runs[motion.name])]
        table.append([motion.name, *(f"{thrust:.3f}" for thrust in thrusts)])
    print_table("Mean thrust over the last two periods", ["Motion", "viscous", *PHYSICS], table)


def outside(runner: Runner, _: Path) -> None:
    def row(name: str) -> list[str]:
        viscous = runner.run(OUTSIDE[name], "viscous")
        sheets = [sheet(runner, OUTSIDE[name], physics) for physics in PHYSICS]
        thrusts = [f"{late_thrust(run, 0.5):.3f}" for run in (viscous, *sheets)]
        return [name, *(f"{error(run, viscous):.3f}" for run in sheets), *thrusts]

    header = ["Motion", *PHYSICS, "Thrust in the second half: viscous", *PHYSICS]
    print_table("Error of normal force outside the study", header, each(row, OUTSIDE))


def reynolds(runner: Runner, _: Path) -> None:
    """Tries each constant in turn as Re^(-1/2), as a boundary layer's thickness goes."""

    def mean_error(number: int, physics: str, scaled: str = "") -> str:
        def one(case: str) -> float:
            settings = [f"viscous.reynolds={number}"]
            step = ["viscous.dt=0.001"] if number > 2000 else []
            viscous = runner.run(case, "viscous", *settings, *step)
            if scaled:
                usual = sheet(runner, case, physics, *settings).setting(scaled)
                settings.append(f"inviscid.{scaled}={usual * (1000 / number) ** 0.5}")
            return error(sheet(runner, case, physics, *settings), viscous)

        return f"{mean(each(one, ACROSS_REYNOLDS)):.3f}"

    numbers = (200, 1000, 4000)
    table = [[physics, *(mean_error(number, physics) for number in numbers)] for physics in PHYSICS]
    for key in ("kutta_length", "wall_decay", "delta"):
        table.append([f"{key} scaled", *(mean_error(number, "fitted", key) for number in numbers)])
    print_table("Mean error of normal force", ["Sheet", *(f"Re = {n}" for n in numbers)], table)


def nodes(runner: Runner, sweep: Path) -> None:
    """A run is chaotic if a change of 0.01% in the blob size moves its force by 0.1%."""
    table = []
    for physics in PHYSICS:

        def changes(motion: Motion, physics: str = physics) -> tuple[float, float, str]:
            end = f"run.end_time={min(3.0, motion.force.time[-1])}"
            usual = sheet(runner, motion.case, physics, end)
            finer = sheet(runner, motion.case, physics, end, "inviscid.plate_nodes=400")
            nudge = f"inviscid.delta={1.0001 * usual.setting('delta')}"
            nudged = sheet(runner, motion.case, physics, end, nudge)
            return error(usual, finer), error(usual, nudged), motion.name

        found = sorted(each(changes, study_motions(sweep)))
        calm = [change for change, chaos, _ in found if chaos < 1e-3]
        over = [
            f"{name} {change:.2%} ({chaos:.2%})" for change, chaos, name in found if change > 5e-3
        ]
        table.append([physics, str(len(calm)), f"{median(calm):.2%}", f"{max(calm):.2%}"])
        print(f"\n{physics}, over 0.5% (and with the blob size changed):", *over, sep="\n  ")
    header = ["Physics", "Motions not chaotic", "Median", "Largest"]
    print_table("Change in normal force to t = 3 from 100 to 400 nodes", header, table)


def merging(runner: Runner, _: Path) -> None:
    cases = [
        ("heave strouhal=0.2 kc=1", "study"),
        ("heave strouhal=0.2 kc=1", "fitted"),
        ("pitch strouhal=0.3 kc=2", "study"),
    ]

    def row(case: tuple[str, str]) -> list[str]:
        motion, physics = case
        short, long = (sheet(runner, motion_case(motion, end), physics) for end in (10, 100))
        whole = sheet(runner, motion_case(motion, 30), physics, "inviscid.merge_tolerance=0")
        cells = [f"{short.seconds():.1f}", f"{long.seconds():.1f}"]
        for column in ("power", "force_x"):
            means = [average(run.history(column), 20, 30) for run in (whole, long)]
            means.append(average(long.history(column), 90))
            cells.append(", ".join(f"{value:.5f}" for value in means))
        forces = [run.history().between(13, 30).value for run in (whole, long)]
        cells.append(", ".join(f"{abs(np.diff(force, 2)).max():.4f}" for force in forces))
        return [motion, physics, *cells]

    means = "unmerged and merged from 20 to 30; merged from 90"
    header = ["Motion", "Physics", "Seconds to 10", "To 100", f"Power: {means}", "force_x"]
    print_table("Merging", [*header, "Largest second difference"], each(row, cases))


def main() -> None:
    runner, sweep = Runner(sys.argv[1], Path(sys.argv[2])), Path(sys.argv[3])
    measured = (classes, outside, reynolds, cost, bending, nodes, merging)
    parts = {part.__name__: part for part in measured}
    for name in sys.argv[4:] or parts:
        if name not in parts:
            raise SystemExit(f"no part is named {name}: there are {', '.join(parts)}")
        parts[name](runner, sweep)


if __name__ == "__main__":
    main()
