"""Each model's error against the processor time that it takes: docs/images/which-model.png."""

from pathlib import Path
from statistics import geometric_mean

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from figures import COLOURS
from histories import print_table, relative_l1
from runs import ROOT, Runner, each, motion_case

# The motions of each panel, and the viscous resolution that they are held against.
PANELS = {
    "Short runs, to t = 2": (
        [
            motion_case("heave strouhal=0.2 kc=1", 2),
            motion_case("oscillation kc=1.6", 2),
            motion_case("translation direction=70", 2),
        ],
        "fine",
    ),
    "A long run, to t = 20": ([motion_case("heave strouhal=0.2 kc=2", 20)], "standard"),
}
STEPS = {f"dt = {dt}": [f"inviscid.dt={dt}"] for dt in (0.02, 0.01, 0.005)}
# Each line's model, colour and settings, and those of its points.
LINES = {
    "sheet, study": ("inviscid", COLOURS["inviscid"], ["inviscid.physics=study"], STEPS),
    "sheet, fitted": ("inviscid", "#2a9150", ["inviscid.physics=fitted"], STEPS),
    "viscous": (
        "viscous",
        COLOURS["viscous"],
        [],
        {name: [f"viscous.resolution={name}"] for name in ("draft", "standard")},
    ),
}


def measure(
    runner: Runner, cases: list[str], truth: str, model: str, settings: list[str]
) -> tuple[float, float]:
    """The geometric means of the seconds and of the error in per cent."""

    def one(case: str) -> tuple[float, float]:
        run, reference = runner.run(case, model, *settings), runner.run(case, "viscous", truth)
        return run.seconds(), 100 * relative_l1(run.history(), reference.history())

    seconds, errors = zip(*each(one, cases), strict=True)
    return geometric_mean(seconds), geometric_mean(errors)


def cost(runner: Runner, _: Path) -> None:
    figure = Figure(figsize=(10, 4), layout="constrained")
    panels = figure.subplots(1, len(PANELS), sharey=True)
    for axes, (title, (cases, finest)) in zip(panels, PANELS.items(), strict=True):
        table, truth = [], f"viscous.resolution={finest}"
        for line, (model, colour, common, choices) in LINES.items():
            points = {
                name: measure(runner, cases, truth, model, common + own)
                for name, own in choices.items()
                if name != finest
            }
            axes.loglog(*zip(*points.values(), strict=True), "o-", color=colour, label=line)
            for name, point in points.items():
                if model == "viscous" or name == "dt = 0.005":
                    axes.annotate(name, point, (5, 4), textcoords="offset points", size=8)
                table.append([line, name, f"{point[0]:.2f}", f"{point[1]:.2f}%"])
        seconds = geometric_mean(runner.run(case, "viscous", truth).seconds() for case in cases)
        axes.axvline(seconds, color=COLOURS["viscous"], linestyle=":")
        axes.annotate(f"{finest}, the reference ", (seconds, 1), ha="right", size=8)
        table.append(["viscous", finest, f"{seconds:.2f}", ""])
        axes.set(title=title, xlabel="processor seconds")
        axes.margins(0.18)
        axes.grid(alpha=0.3)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FormatStrFormatter("%g"))
        print_table(title, ["Model", "Setting", "Seconds", "Error"], table)
    panels[0].set(ylabel="error of normal force, %")
    panels[0].legend()
    figure.savefig(ROOT / "docs/images/which-model.png", dpi=100)
