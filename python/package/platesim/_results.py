"""What the command wrote: a run, or a sweep of them."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _plot
from ._errors import InputError, ResultWarning
from ._means import FIRST, Means, Plates, Total
from ._tables import Table, table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SUMMARY = "summary.json"
SWEEP_TABLE = "sweep.csv"
SNAPSHOT_FORMAT = 1
USUAL_DELTA = 0.1  # for an older snapshot, which does not give the radius of its blobs


def load(path: str | os.PathLike[str]) -> Any:
    """The `Run` or the `Sweep` in a folder that the command wrote, on any number of ranks.

    A run may still be going. Its warnings are given again, and so is one if it is not done.

    Raises:
        InputError: The folder holds neither, or it is damaged, or a newer platesim wrote it.
    """
    folder = Path(path)
    if (folder / SUMMARY).is_file():
        return Run(folder)._warned()
    if (folder / SWEEP_TABLE).is_file():
        return Sweep(folder)
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    near = sorted(folder.glob(f"*/{SUMMARY}")) or sorted(folder.parent.glob(SUMMARY))
    advice = f"; did you mean {near[0].parent}?" if near else ""
    raise InputError(f"{folder} has neither a run's {SUMMARY} nor a {SWEEP_TABLE}{advice}")


class Run(Mapping[str, "Results"]):
    """One run: each model's `Results`, under "viscous" or "inviscid".

    Attributes:
        path: Its folder.
        summary: Its summary.json.
        status: "done", "stopped", "failed" or "running".
        warnings: The doubts about its case and its models.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        text, self.warnings, models = _core.read_run(self.path)
        self.summary: dict[str, Any] = json.loads(text)
        self.status: str = self.summary["status"]
        summaries = self.summary["models"]
        self._models = {
            model: Results(summaries.get(model, {}), plates, snapshots)
            for model, plates, snapshots in models
        }

    def _warned(self) -> Run:
        reason = f": {self.summary['reason']}" if "reason" in self.summary else ""
        unfinished = [f"its status is {self.status}{reason}"] if self.status != "done" else []
        for doubt in unfinished + self.warnings:
            warnings.warn(f"{self.path}: {doubt}", ResultWarning, stacklevel=3)
        return self

    @property
    def case(self) -> str:
        """The case with every default filled in, and with any table. `Simulation` takes it."""
        return _core.read_case(self.path)

    def __getitem__(self, model: str) -> Results:
        return self._models[model]

    def __iter__(self) -> Iterator[str]:
        return iter(self._models)

    def __len__(self) -> int:
        return len(self._models)

    def __repr__(self) -> str:
        return f"<platesim.Run in {self.path}: {', '.join(self)}; {self.status}>"


class PlateResults(Means):
    """One plate's results in one model. Each table is read when first asked for.

    Attributes:
        path: Its folder.
        summary: Its part of summary.json; empty before the model's first checkpoint.
    """

    def __init__(self, path: Path, summary: dict[str, Any]) -> None:
        self.path, self.summary = path, summary

    def _means(self) -> dict[str, Any]:
        return self.summary

    def _read(self, name: str) -> Table:
        path = self.path / f"{name}.csv"
        return table_of(*_core.read_table(path)) if path.is_file() else Table._absent(name)

    @cached_property
    def forces(self) -> Table:
        """forces.csv, with a row for each step."""
        return self._read("forces")

    @cached_property
    def forces_si(self) -> Table:
        """forces_si.csv; empty unless the case has `[units]`."""
        return self._read("forces_si")

    @cached_property
    def cycles(self) -> Table:
        """cycles.csv, with NaN where undefined; empty if the run wrote none."""
        return self._read("cycles")

    @cached_property
    def pressure_jump(self) -> Table:
        """pressure_jump.csv: a profile at each snapshot and at the end, one after another."""
        return self._read("pressure_jump")

    @cached_property
    def shape(self) -> Table:
        """shape.csv: the plate's points at those same times; empty for a straight rigid plate."""
        return self._read("shape")

    def __repr__(self) -> str:
        return f"<platesim.{type(self).__name__} in {self.path}>"


class Results(PlateResults):
    """One model's part of a run. Its own tables and means are the first plate's.

    Attributes:
        plates: Each plate's `PlateResults` under its name. The first is "first".
        total: The means for all the plates together.
        snapshots: Oldest first.
    """

    def __init__(
        self, summary: dict[str, Any], plates: list[tuple[str, Path]], snapshots: list[Path]
    ) -> None:
        super().__init__(plates[0][1], summary)
        summaries = {FIRST: summary, **summary.get("plates", {})}
        self.plates = Plates(
            {name: PlateResults(path, summaries.get(name, {})) for name, path in plates}
        )
        self.total = Total(summary if len(plates) == 1 else summary.get("total", {}))
        self.snapshots = [Snapshot(path) for path in snapshots]

    @cached_property
    def probes(self) -> Table:
        """probes.csv; empty unless the case has `output.probes`."""
        return self._read("probes")


class Snapshot(Mapping[str, NDArray[Any]]):
    """The flow at one time: its arrays by name, in the still fluid's frame, read with h5py."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)

    @contextmanager
    def _open(self) -> Iterator[Any]:
        try:
            import h5py
        except ImportError as error:
            raise ImportError("snapshots are read with h5py: pip install h5py") from error
        try:
            with h5py.File(self.path, "r") as file:
                if file.attrs.get("format_version", 0) > SNAPSHOT_FORMAT:
                    raise InputError(f"cannot read {self.path}: a newer platesim wrote it")
                yield file
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {error}") from None

    @property
    def time(self) -> float:
        """When it was taken."""
        with self._open() as file:
            return float(file.attrs["time"])

    def plot(
        self, ax: Axes | None = None, *, limit: float | None = None, colorbar: bool = True
    ) -> Axes:
        """As `Simulation.plot`. One of format 1 or 2 is drawn in the still fluid's frame."""
        with self._open() as file:
            about = dict(file.attrs)
            fields = {name: np.asarray(file[name], dtype=np.float64) for name in file}
        if "plates" not in fields:
            angle = np.radians(about["angle"])
            edges = np.outer([-0.5, 0.5], [np.cos(angle), np.sin(angle)]) + [about["x"], about["y"]]
            fields["plates"] = edges[None]
        carried = None
        if "carried_x" in about:
            carried = np.array([about["carried_x"], about["carried_y"]])
        delta = about.get("delta", USUAL_DELTA)
        return _plot.plot(_plot.Flow(about["time"], fields, carried, delta), ax, limit, colorbar)

    def __getitem__(self, name: str) -> NDArray[Any]:
        with self._open() as file:
            if name not in file:
                raise KeyError(f"there is no array {name!r}; the arrays are {', '.join(file)}")
            return np.asarray(file[name])

    def __iter__(self) -> Iterator[str]:
        with self._open() as file:
            return iter(list(file))

    def __len__(self) -> int:
        with self._open() as file:
            return len(file)

    def __repr__(self) -> str:
        return f"<platesim.Snapshot {self.path}>"


class Sweep(Mapping[str, Run]):
    """A sweep: each `Run` that has begun, under its name in the table's "run" column.

    Attributes:
        path: Its folder.
        table: The columns of sweep.csv. Those that hold numbers are floats, with NaN for an empty
            cell. Those of "settled" are bools, false for an empty cell. The rest are text.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        header, rows = _core.read_sweep(self.path / SWEEP_TABLE)
        self.table = Table(
            (name, column(name, [row[i] for row in rows])) for i, name in enumerate(header)
        )
        self._names = [row[0] for row in rows if (self.path / row[0] / SUMMARY).is_file()]

    def __getitem__(self, name: str) -> Run:
        if name not in self:
            raise KeyError(name)
        return Run(self.path / name)._warned()

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<platesim.Sweep in {self.path}: {len(self)} runs begun>"


def column(name: str, cells: list[str]) -> NDArray[Any]:
    if name.endswith("settled") and set(cells) <= {"true", "false", ""}:
        return np.array([cell == "true" for cell in cells], dtype=bool)
    if name not in ("run", "case", "status", "note"):
        try:
            return np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            pass
    return np.array(cells, dtype=str)
