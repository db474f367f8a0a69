"""Counts how often a stated uncertainty covers a longer run's mean: coverage.py PLATESIM FOLDER.

Each case is stopped at several times and then continued. The reference is the mean over the later
half of the longest run, which shares no step with the others. The grids are very coarse: the test
is of the statistics, for which any periodic or chaotic history will do.
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

CASE = """
[motion]
kind = formula
stream = 1
[viscous]
plate_cells = 14
domain = 20
[inviscid]
plate_nodes = 20
merge_tolerance = 1e-3
[output]
snapshots = 0
"""
QUANTITIES = ["thrust", "lift", "pivot_moment", "input_power", "efficiency", "speed"]
# The lengths of the short runs, and of the long one, in units of each case's shortest.
SHORT, LONG = [1, 2, 4], 20
ROUND_OFF = 1e-9

SHEET = "run.model=inviscid inviscid.dt=0.04"
ATTACHED = f"{SHEET} inviscid.shedding=right"
STILL = "motion.stream=0"


def grid(reynolds: int) -> str:
    return f"run.model=viscous viscous.reynolds={reynolds}"


HOVER = f"{STILL} motion.x=0.7*cos(t/0.7)"
FALL = f"{STILL} motion.angle=20 body.free=x,y,angle body.weight=0.5"
# The shortest run's end time, and the settings.
CASES = [
    (8, f"{ATTACHED} motion.y=0.1*cos(pi*t)"),
    (8, f"{ATTACHED} motion.y=0.1*sin(pi*t) motion.angle=-5"),
    (6, f"{ATTACHED} motion.angle=8*sin(2*pi*t) motion.pivot=0"),
    (16, f"{ATTACHED} motion.y=0.1*cos(pi*t/2) motion.stream=1+0.5*cos(pi*t)"),
    (8, f"{ATTACHED} motion.angle=-4"),
    (6, f"{SHEET} motion.y=0.1*cos(2*pi*t)"),
    (8, f"{SHEET} motion.y=0.2*cos(pi*t) motion.angle=20*sin(pi*t)"),
    (8, f"{SHEET} motion.angle=15*sin(pi*t) motion.pivot=0.25"),
    (8, f"{SHEET} motion.y=0.25*cos(pi*t) inviscid.physics=fitted"),
    (16, f"{SHEET} motion.angle=-30"),
    (16, f"{SHEET} motion.angle=-60"),
    (8, f"{SHEET} {STILL} motion.y=0.25*cos(pi*t)"),
    (8, f"{grid(100)} motion.y=0.2*cos(pi*t)"),
    (8, f"{grid(300)} motion.y=0.3*cos(pi*t) motion.angle=-10"),
    (6, f"{grid(300)} motion.y=0.2*cos(2*pi*t) motion.stream=0.5"),
    (8, f"{grid(200)} motion.angle=20*sin(pi*t) motion.pivot=0"),
    (16, f"{grid(300)} motion.y=0.5*cos(pi*t/2) motion.angle=20*sin(pi*t/2)"),
    (24, f"{grid(300)} motion.y=0.8*cos(t) motion.angle=70*sin(t) motion.pivot=0.33"),
    (12, f"{grid(300)} motion.angle=-45+10*sin(2.1*t)"),
    (12, f"{grid(100)} motion.angle=-10"),
    (24, f"{grid(200)} motion.angle=-30"),
    (24, f"{grid(400)} motion.angle=-40"),
    (30, f"{grid(100)} motion.angle=-90+3*exp(-t)"),
    (24, f"{grid(400)} motion.angle=-65"),
    (18, f"{grid(100)} {HOVER} motion.angle=90+45*sin(t/0.7)"),
    (18, f"{grid(300)} {HOVER} motion.angle=90+30*sin(t/0.7+0.5)"),
    (12, f"{grid(300)} {STILL} motion.y=0.5*cos(2*t) motion.angle=5"),
    (16, f"{grid(200)} motion.angle=90*t"),
    (12, f"{grid(300)} motion.y=0.1*cos(pi*t)+0.1*sin(pi*t/sqrt(2))"),
    (20, f"{grid(100)} {FALL} body.mass=0.15"),
    (20, f"{grid(300)} {FALL} body.mass=0.6"),
    (
        10,
        (
            f"{grid(100)} {STILL} motion.y=0.25*cos(pi*t) motion.pivot=0 "
            "body.free=x,angle body.mass=0.5 body.stiffness_angle=8"
        ),
    ),
    (
        24,
        (
            f"{grid(200)} motion.angle=-50 body.free=y body.mass=2 "
            "body.stiffness_y=4 body.damping_y=0.2"
        ),
    ),
]


def means_at(platesim: str, out: Path, settings: str, time: float) -> tuple[str, dict[str, Any]]:
    """Continues a run to `time`, and gives the kind of means that it has there, and those."""
    command = [platesim, str(out.parent / "case.in"), "--out", str(out), "--restart"]
    subprocess.run(
        [*command, *settings.split(), f"run.end_time={time}"], check=True, capture_output=True
    )
    (model,) = json.loads((out / "summary.json").read_text())["models"].values()
    kinds = [kind for kind in ("cycle_means", "steady_values", "time_means") if kind in model]
    return (kinds[0], model[kinds[0]]) if kinds else ("none", {})


def main(platesim: str, folder: Path) -> None:
    folder.mkdir(parents=True)
    (folder / "case.in").write_text(CASE)
    tally: dict[str, list[bool]] = defaultdict(list)
    for number, (shortest, settings) in enumerate(CASES, 1):
        out = folder / str(number)
        runs = [means_at(platesim, out, settings, shortest * n) for n in SHORT]
        long_kind, long = means_at(platesim, out, settings, shortest * LONG)
        # A flow that repeats has almost no scatter left in a long run.
        spread, size = long.get("lift_rms_uncertainty") or 1, long.get("lift_rms", 0)
        repeats = long_kind == "steady_values" or spread <= 0.002 * size
        flow = "periodic or steady" if repeats else "irregular or slow to settle"
        counts = []
        for kind, means in runs:
            covered = [
                abs(means[name] - long[name]) <= means[f"{name}_uncertainty"]
                for name in QUANTITIES
                if means.get(f"{name}_uncertainty") is not None
                and long.get(name) is not None
                and max(abs(means[name]), abs(long[name])) > ROUND_OFF
            ]
            state = "said to have settled" if means.get("settled") else "said not to have"
            for group in ("all", flow, kind, state):
                tally[group] += covered
            counts.append(f"{sum(covered)}/{len(covered)}")
        print(number, *counts, flow, settings, sep="  ", flush=True)
    print("\n| Means | Intervals | Cover |\n|---|---|---|")
    for group, covered in tally.items():
        if covered:
            print(f"| {group} | {len(covered)} | {sum(covered) / len(covered):.0%} |")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
