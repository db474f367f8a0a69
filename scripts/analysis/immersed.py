"""The immersed grid's error, against the attached grid at `fine`.

immersed.py PLATESIM OUT [RESOLUTION ...]
"""

import sys
from pathlib import Path

import numpy as np

from histories import print_table, relative_l1
from runs import Runner, each, motion_case

# Those of docs/performance.md that are not chaotic.
MOTIONS = {
    "Heave, St 0.2, KC 1": motion_case("heave strouhal=0.2 kc=1", 3),
    "Oscillation, KC 2.4": motion_case("oscillation kc=2.4", 4.8),
    "Rotation, R 0.5, drift 1": motion_case("rotation radius=0.5 offset=45 drift=1", 2),
    "Translation at 30°": motion_case("translation direction=30", 5),
    "Rotation, R 1": motion_case("rotation radius=1 offset=45 drift=0", 8),
    "Pitch-up, K 0.4": motion_case("pitch_up rate=0.4 pivot=0.25", 3.1),
    "Pitch, St 0.4, KC 1.5": motion_case("pitch strouhal=0.4 kc=1.5", 3),
    "Heave and pitch, phase 90°": motion_case("heave_pitch strouhal=0.2 kc=1 phase=90", 2),
    "Translation at 70°": motion_case("translation direction=70", 4),
    "Oscillation, KC 1.2": motion_case("oscillation kc=1.2", 2.4),
    "Hover": motion_case("formula x=1.4*cos(t/1.4) angle=90+45*sin(t/1.4)", 8.8),
}
REYNOLDS = [200, 1000]


def errors(runner: Runner, column: str, reynolds: int, *settings: str) -> list[float]:
    """In per cent, for each motion and then as their geometric mean."""

    def error(case: str) -> float:
        flow = f"viscous.reynolds={reynolds}"
        reference = runner.run(case, "viscous", flow, "viscous.resolution=fine")
        immersed = runner.run(case, "viscous", flow, "viscous.grid=immersed", *settings)
        return 100 * relative_l1(immersed.history(column), reference.history(column))

    # A plate that moves normal to itself has no tangential force, and no moment.
    cases = [c for c in MOTIONS.values() if column == "normal_force" or "oscillation" not in c]
    values = each(error, cases)
    return [*values, float(np.exp(np.mean(np.log(values))))]


def main() -> None:
    runner = Runner(sys.argv[1], Path(sys.argv[2]))
    resolutions = sys.argv[3:] or ["draft", "standard"]
    levels = [(re, f"viscous.resolution={name}") for re in REYNOLDS for name in resolutions]
    header = ["", *(f"Re {re}, {name}" for re in REYNOLDS for name in resolutions)]
    normal = zip(*(errors(runner, "normal_force", *level) for level in levels), strict=True)
    rows = dict(zip([*MOTIONS, "Geometric mean"], normal, strict=True))
    for column in ["moment", "tangential_force"]:
        rows[f"That of {column}"] = tuple(errors(runner, column, *level)[-1] for level in levels)
    cells = [[name, *(f"{value:.2f}" for value in values)] for name, values in rows.items()]
    print_table("Relative L1 error of normal force, in per cent", header, cells)


if __name__ == "__main__":
    main()
