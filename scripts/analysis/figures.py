"""Draws validation figures: a panel for each comparison."""

from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from histories import History

COLOURS = {"viscous": "#1f6fb4", "inviscid": "#e8801a"}


@dataclass
class Panel:
    """Our curves, by model, and the points that they are held against, by name."""

    title: str
    ours: dict[str, History]
    theirs: dict[str, History] = field(default_factory=dict)
    quantity: str = "normal force"
    scale: str = "linear"


def draw(path: Path, panels: list[Panel]) -> None:
    columns = 3 if len(panels) > 4 or len(panels) == 3 else 2
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(4 * columns, 2.9 * rows), layout="constrained")
    is_uniform = len({(*panel.ours, *panel.theirs) for panel in panels}) == 1
    for number, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, number)
        for model, curve in panel.ours.items():
            axes.plot(curve.time, curve.value, color=COLOURS[model], label=model)
        for (name, points), marker in zip(panel.theirs.items(), "ox", strict=False):
            every = max(1, len(points.time) // 40)
            time, value = points.time[::every], points.value[::every]
            axes.plot(time, value, marker, color="black", ms=3.5, mew=0.7, mfc="none", label=name)
        axes.set(title=panel.title, xlabel="time", ylabel=panel.quantity)
        axes.set(xscale=panel.scale, yscale=panel.scale)
        if panel.scale == "log":
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
                axis.set_major_formatter("{x:g}")
                axis.set_minor_formatter("")
        if not is_uniform:
            axes.legend(frameon=False, fontsize="small")
    if is_uniform:
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    figure.savefig(path, dpi=100)
