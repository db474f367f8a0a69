"""The immersed grid's error, against the attached grid at `fine`.

immersed.py PLATESIM OUT [RESOLUTION ...]
"""

import sys
from pathlib import Path

import numpy as np

from histories import print_table, relative_l1
from runs import Runner, each, motion_case

# Those of docs/performance.md at Re = 1000 that are not chaotic.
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
}
REYNOLDS = [200, 1000]
# Just after an impulsive start the force is infinite, and no grid follows it.
AFTER_START = 0.1


def errors(runner: Runner, level: tuple[int, str], column: str, start: float) -> list[float]:
    """In per cent, for each motion and then as their geometric mean."""

    def error(case: str) -> float:
        flow = f"viscous.reynolds={level[0]}"
        reference = runner.run(case, "viscous", flow, "viscous.resolution=fine").history(column)
        grid = "viscous.grid=immersed", f"viscous.resolution={level[1]}"
        immersed = runner.run(case, "viscous", flow, *grid).history(column)
        return 100 * relative_l1(immersed, reference.between(start, np.inf))

    # A plate that moves normal to itself has no tangential force, and no moment.
    cases = [c for c in MOTIONS.values() if column == "normal_force" or "oscillation" not in c]
    values = each(error, cases)
    return [*values, float(np.exp(np.mean(np.log(values))))]


def main() -> None:
    runner = Runner(sys.argv[1], Path(sys.argv[2]))
    levels = [(re, name) for re in REYNOLDS for name in sys.argv[3:] or ["draft", "standard"]]
    columns = []
    for level in levels:
        after, whole = (errors(runner, level, "normal_force", t) for t in (AFTER_START, 0))
        others = [errors(runner, level, c, AFTER_START)[-1] for c in ("moment", "tangential_force")]
        both = [f"{a:.2f} ({b:.2f})" for a, b in zip(after, whole, strict=True)]
        columns.append([*both, *(f"{value:.1f}" for value in others)])
    names = [*MOTIONS, "Geometric mean", "That of the moment", "That of the tangential force"]
    print_table(
        f"Relative L1 error of normal force in per cent, from t = {AFTER_START} (and from 0)",
        ["", *(f"Re {re}, {name}" for re, name in levels)],
        [list(row) for row in zip(names, *columns, strict=True)],
    )


if __name__ == "__main__":
    main()
