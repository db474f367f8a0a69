"""A picture of the vorticity and the plates, drawn with matplotlib."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._tables import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STRAY = 0.005  # the share of the circulation that may lie beyond each side of the view
MARGIN = 0.5  # round the view, in chords
REACH = 12.0  # how far the view may extend from the plates
COARSEST = 0.35  # the view takes no account of cells longer than this, which smear a vortex
SATURATED = 0.35  # the share of the circulation that is beyond the ends of the colour scale
PIXELS = 400  # the most points along a side of the lattice for a sheet's vorticity


class Flow(NamedTuple):
    time: float
    fields: Mapping[str, NDArray[Any]]
    """A snapshot's arrays, in the frame of the still fluid."""
    carried: Array | None
    """What takes them to the tunnel frame, if that is known."""
    delta: float
    """The radius of a sheet's blobs."""


def plot(flow: Flow, ax: Axes | None, limit: float | None, colorbar: bool) -> Axes:
    time, fields, shift, delta = flow
    if limit is not None and not (isinstance(limit, Real) and 0 < limit < np.inf):
        raise InputError(f"limit must be a positive number, not {limit!r}")
    ax = new_axes() if ax is None else ax
    offset = np.zeros(2) if shift is None else shift
    plates = fields["plates"] + offset
    if "vorticity" in fields:
        nodes, vorticity = fields["nodes"] + offset, fields["vorticity"]
        centres, areas, diagonals = cells_of(nodes)
        view = view_of(plates, centres, vorticity * areas * (diagonals < COARSEST))
    else:
        sheets = [name[: -len("sheet")] for name in fields if name.endswith("_sheet")]
        points = np.concatenate([fields[f"{name}sheet"] for name in sheets]) + offset
        circulations = np.concatenate([fields[f"{name}circulation"] for name in sheets])
        view = view_of(plates, points, circulations)
        nodes, vorticity = blob_vorticity(points, circulations, delta, view)
        centres, areas, _ = cells_of(nodes)
    if limit is None:
        sizes = np.abs(vorticity).ravel()
        limit = float(quantiles(sizes, sizes * areas.ravel(), [1 - SATURATED])[0]) or 1.0

    x, y = np.moveaxis(centres, -1, 0)
    colours: dict[str, Any] = {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit}
    mesh = ax.pcolormesh(x, y, vorticity, shading="gouraud", rasterized=True, **colours)
    for plate in plates:
        ax.plot(*plate.T, color="black", linewidth=2, solid_capstyle="butt")
    frame = " in the still fluid" if shift is None else ""
    ax.set(xlim=view[:, 0], ylim=view[:, 1], aspect="equal", title=f"t = {time:.4g}")
    ax.set(xlabel=f"x / L{frame}", ylabel="y / L")
    if colorbar:
        # Inside the axes' own layout, so that `ax.clear()` removes it, and it has their height.
        bar = ax.inset_axes((1.02, 0, 0.025, 1))
        ax.figure.colorbar(mesh, cax=bar, label="vorticity ωL / U")
    return ax


def new_axes() -> Axes:
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() draws with matplotlib: pip install matplotlib") from error
    return pyplot.subplots(figsize=(8, 4.5), layout="constrained")[1]


def cells_of(nodes: Array) -> tuple[Array, Array, Array]:
    """Each rectangular cell's centre, its area, and the length of its diagonal."""
    rising, falling = nodes[1:, 1:] - nodes[:-1, :-1], nodes[:-1, 1:] - nodes[1:, :-1]
    areas = 0.5 * np.abs(rising[..., 0] * falling[..., 1] - rising[..., 1] * falling[..., 0])
    return nodes[:-1, :-1] + 0.5 * rising, areas, np.linalg.norm(rising, axis=-1)


def quantiles(values: Array, weights: Array, shares: list[float]) -> Array:
    order = np.argsort(values)
    sums = np.cumsum(weights[order])
    return np.array(values[order][np.searchsorted(sums, sums[-1] * np.array(shares))])


def view_of(plates: Array, points: Array, circulations: Array) -> Array:
    """The lower left and upper right corners of a box round the plates and nearly all the wake."""
    points, circulations = points.reshape(-1, 2), circulations.ravel()
    low, high = plates.min(axis=(0, 1)), plates.max(axis=(0, 1))
    weights = np.abs(circulations) * ((low - REACH < points) & (points < high + REACH)).all(axis=1)
    if weights.sum() > 1e-9:
        wake = np.transpose([quantiles(along, weights, [STRAY, 1 - STRAY]) for along in points.T])
        low, high = np.minimum(low, wake[0]), np.maximum(high, wake[1])
    # No side is under a quarter of the other.
    sides = np.maximum(high - low, (high - low).max() / 4) + 2 * MARGIN
    return np.array([(low + high - sides) / 2, (low + high + sides) / 2])


def blob_vorticity(
    points: Array, strengths: Array, delta: float, view: Array
) -> tuple[Array, Array]:
    """A lattice over `view`, and in its cells ω(x) = Σ Γ δ² / π(|x − x′|² + δ²)²."""
    spacing = max(delta / 8, (view[1] - view[0]).max() / PIXELS)
    delta = max(delta, 2 * spacing)
    x, y = (np.arange(low - 3 * delta, high + 3 * delta, spacing) for low, high in view.T)
    gathered = np.histogram2d(points[:, 1], points[:, 0], (y, x), weights=strengths)[0]
    # A convolution, on twice the lattice so that it does not wrap round.
    rows, columns = gathered.shape
    dy, dx = (spacing * np.fft.fftfreq(2 * count, 0.5 / count) for count in (rows, columns))
    kernel = delta**2 / (np.pi * (dx**2 + dy[:, None] ** 2 + delta**2) ** 2)
    spectrum = np.fft.rfft2(gathered, kernel.shape) * np.fft.rfft2(kernel)
    return np.stack(np.meshgrid(x, y), axis=-1), np.fft.irfft2(spectrum)[:rows, :columns]
