"""The manual's pictures of the frames and the grids, and the README's of some flows."""

from io import BytesIO
from pathlib import Path

import h5py
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import SymLogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Arc
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from figures import COLOURS
from runs import ROOT

Array = NDArray[np.float64]
BLUE, ORANGE = COLOURS["viscous"], COLOURS["inviscid"]
# The examples in the README's picture, with their titles.
SHOWN = {"tandem": "Tandem wings", "inverted_flag": "An inverted flag", "eel": "A free swimmer"}


def save_small(picture: Image.Image, name: str) -> None:
    """Into docs/images, with a palette, which makes the file a quarter of the size."""
    path = ROOT / "docs/images" / name
    path.parent.mkdir(exist_ok=True)
    picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=3).save(
        path, optimize=True
    )


def save(figure: Figure, name: str) -> None:
    file = BytesIO()
    figure.savefig(file, dpi=110)
    save_small(Image.open(file), name)


def arrow(axes: Axes, start: ArrayLike, step: ArrayLike, label: str, colour: str = "k") -> None:
    """Its label stands beyond its head."""
    tail, vector = np.asarray(start), np.asarray(step)
    head = tail + vector
    style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(head), tuple(tail), arrowprops=style)
    x, y = head + 0.1 * vector / np.linalg.norm(vector)
    axes.text(x, y, label, color=colour, ha="center", va="center")


def frames() -> None:
    figure = Figure(figsize=(10, 3), layout="constrained")
    tunnel, still, own = figure.subplots(1, 3)
    titles = ["Tunnel frame", "Still-fluid frame", "A plate's axes"]
    for axes, title in zip(figure.axes, titles, strict=True):
        axes.set(title=title, aspect="equal", xlim=(-1.2, 1.2), ylim=(-0.9, 0.9))
        axes.set(xticks=[], yticks=[])
    degrees = 25
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    tangent, normal = np.array([cos, sin]), np.array([-sin, cos])

    def plate(axes: Axes, pivot: ArrayLike, chord: float, colour: str = "k") -> Array:
        edges: Array = np.asarray(pivot) + chord * np.outer([-0.3, 0.7], tangent)
        axes.plot(*edges.T, color=colour, lw=3, solid_capstyle="butt")
        axes.plot(*np.asarray(pivot), "o", color=colour, mfc="white")
        return edges

    for axes in (tunnel, still):
        arrow(axes, [-1.05, -0.75], [0.3, 0], "$x$")
        arrow(axes, [-1.05, -0.75], [0, 0.3], "$y$")
    for y in (-0.1, 0.15, 0.4):
        arrow(tunnel, [-1.05, y], [0.45, 0], "", BLUE)
    tunnel.text(-0.8, 0.52, r"stream $U_\infty$", color=BLUE, ha="center")
    plate(tunnel, [0.3, -0.2], 0.9)
    arrow(tunnel, [0.3, -0.2], [-0.5, 0], "", ORANGE)
    arrow(tunnel, [0.3, -0.2], [0, 0.6], "lift", ORANGE)
    tunnel.text(-0.2, -0.36, "thrust", color=ORANGE, ha="center")

    plate(still, [0.45, -0.1], 0.9, "0.75")
    plate(still, [-0.75, -0.1], 0.9)
    arrow(still, [0.45, -0.32], [-1.2, 0], "", BLUE)
    still.text(-0.05, -0.52, r"$-\int U_\infty\,dt$", color=BLUE, ha="center")
    still.text(0.55, 0.2, "$t = 0$", color="0.4", ha="center")
    still.text(-0.65, 0.2, "later", ha="center")
    still.text(0, 0.62, "the fluid far away is at rest", ha="center")

    pivot = np.array([-0.35, -0.3])
    left, right = plate(own, pivot, 1.5)
    own.plot([pivot[0], 0.6], [pivot[1]] * 2, "--", color="0.5", lw=1)
    own.add_patch(Arc(tuple(pivot), 1.2, 1.2, theta2=degrees))
    own.text(0.3, -0.19, r"$\beta$")
    arrow(own, right + 0.05 * tangent, 0.35 * tangent, r"$\mathbf{t}$", ORANGE)
    arrow(own, pivot + 0.3 * tangent, 0.45 * normal, r"$\mathbf{n}$", ORANGE)
    own.text(left[0], left[1] - 0.07, "left edge\n$s = 0$", ha="center", va="top")
    own.text(right[0] - 0.15, right[1] + 0.1, "right edge\n$s = 1$", ha="center")
    own.text(pivot[0], pivot[1] - 0.18, "pivot")
    save(figure, "frames.png")


def last_snapshot(run: Path) -> dict[str, Array]:
    with h5py.File(max(run.glob("viscous/snapshot-*.h5"))) as file:
        return {name: file[name][:] for name in ["nodes", "plates", "vorticity"]}


def grid(run: Path, name: str) -> None:
    """Every line of a run's grid: round all its plates, and round the first one's right edge."""
    snapshot = last_snapshot(run)
    nodes, plates = snapshot["nodes"], snapshot["plates"]
    lines = [*nodes[:, [0, -1]], *nodes[[0, -1]].swapaxes(0, 1)]
    low, high = plates.min(axis=(0, 1)), plates.max(axis=(0, 1))
    views = {
        "The grid at draft resolution": (0.5 * (low + high), 0.5 * (high - low).max() + 2.0),
        "Round an edge": (plates[0, -1], 0.2),
    }
    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, (title, ((x, y), reach)) in zip(figure.subplots(1, 2), views.items(), strict=True):
        axes.add_collection(LineCollection(lines, colors=BLUE, lw=0.25 if reach > 1 else 0.5))
        axes.add_collection(LineCollection(list(plates), colors="k", lw=2.5))
        axes.set(xlim=(x - reach, x + reach), ylim=(y - 0.75 * reach, y + 0.75 * reach))
        axes.set(title=title, aspect="equal", xlabel="$x / L$", ylabel="$y / L$")
    save(figure, name)


def overview(runs: dict[str, Path]) -> None:
    """The viscous model's vorticity at the end of each run, from just ahead of the plates."""
    figure = Figure(figsize=(11, 2.5), layout="constrained")
    norm = SymLogNorm(1.0, linscale=0.5, vmin=-100, vmax=100)
    for axes, (title, run) in zip(figure.subplots(1, len(runs)), runs.items(), strict=True):
        snapshot = last_snapshot(run)
        plates, (x, y) = snapshot["plates"], np.moveaxis(snapshot["nodes"], 2, 0)
        centres = [0.5 * (part[1:, 1:] + part[:-1, :-1]) for part in (x, y)]
        axes.pcolormesh(*centres, snapshot["vorticity"], cmap="bwr", norm=norm, shading="gouraud")
        axes.add_collection(LineCollection(list(plates), colors="k", lw=2))
        left, middle = plates[..., 0].min() - 0.4, plates[..., 1].mean()
        width = np.ptp(plates[..., 0]) + 3.0
        axes.set(xlim=(left, left + width), ylim=(middle - 0.3 * width, middle + 0.3 * width))
        axes.set(title=title, aspect="equal", xticks=[], yticks=[])
    save(figure, "overview.png")
