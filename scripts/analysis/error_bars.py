"""How often the error bars of `converge` cover an immersed plate's error.

error_bars.py PLATESIM OUT RESOLUTION [REYNOLDS ...]

The error is the difference from the attached grid at `fine`. OUT may be that of immersed.py.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

from histories import print_table, read_run, relative_l1
from immersed import MOTIONS, REYNOLDS
from runs import Runner, each

MEANS = {
    "mean_loads": ["normal_force", "tangential_force", "moment", "power"],
    "cycle_means": ["thrust", "lift", "input_power", "efficiency"],
}


def ratios(runner: Runner, case: str, reynolds: int, resolution: str) -> dict[str, list[float]]:
    """Each error bar of the medium run over its error, without the run's own uncertainty."""
    flow = f"viscous.reynolds={reynolds}"
    reference = runner.run(case, "viscous", flow, "viscous.resolution=fine")
    out = runner.out / f"{reference.folder.name}-study-{resolution}"
    settings = [flow, f"viscous.resolution={resolution}", "viscous.grid=immersed"]
    command = [runner.platesim, "converge", str(reference.folder.with_suffix(".in")), *settings]
    command += ["run.model=viscous", "output.snapshots=0", "--restart", "--out", str(out)]
    subprocess.run(command, check=True, capture_output=True)
    found, true = (
        json.loads(path.read_text())["models"]["viscous"]
        for path in [out / "converge.json", reference.folder / "summary.json"]
    )
    error = relative_l1(read_run(out / "medium", "viscous"), reference.history())
    result = {"history": [found["history"]["relative_l1_errors"][1] / error]}
    for group, names in MEANS.items():
        result[group] = []
        for name in names:
            mean, value = (found[group] or {}).get(name), true.get(group, {}).get(name)
            # Symmetry makes some means zero.
            if mean and value and abs(value) > 1e-6:
                bar = mean["errors"][1] - mean.get("uncertainties", [0] * 3)[1]
                result[group].append(bar / abs(mean["values"][1] - value))
    return result


def main() -> None:
    runner, resolution = Runner(sys.argv[1], Path(sys.argv[2])), sys.argv[3]
    numbers = [int(word) for word in sys.argv[4:]] or REYNOLDS
    cases = [(case, reynolds) for reynolds in numbers for case in MOTIONS.values()]
    studies = each(lambda case: ratios(runner, *case, resolution), cases)
    rows = []
    for group in ["history", *MEANS]:
        values = [ratio for study in studies for ratio in study[group]]
        covered = f"{sum(ratio >= 1 for ratio in values)} of {len(values)}"
        rows.append([group, covered, f"{statistics.median(values):.1f}", f"{min(values):.2f}"])
    print_table("Error bar over error", ["", "Covered", "Median", "Least"], rows)


if __name__ == "__main__":
    main()
