"""Tables of numbers, as a dict of columns."""

from __future__ import annotations

import textwrap
import threading
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from ._core import Engine

Array = NDArray[np.float64]

# Why a table may be missing.
ABSENCES = {
    "forces_si": "the case needs the chord, speed and density of [units]",
    "probes": "the case has no output.probes",
    "shape": "the plate is straight and rigid",
    "cycles": "the run has no whole cycle, or has not ended",
}


class Table(dict[str, NDArray[Any]]):
    """A dict from each column's name to its values. `pandas.DataFrame(table)` takes it."""

    _absence = "it was not written"

    @classmethod
    def _absent(cls, name: str) -> Table:
        """An empty table, which says why it is empty."""
        table = cls()
        table._absence = ABSENCES.get(name, cls._absence)
        return table

    def __missing__(self, name: object) -> NoReturn:
        if not self:
            raise KeyError(f"there is no column {name!r} in an empty table: {self._absence}")
        raise KeyError(f"there is no column {name!r}; the columns are {', '.join(map(str, self))}")

    def __repr__(self) -> str:
        if not self:
            return f"<platesim.Table, empty: {self._absence}>"
        rows = np.size(next(iter(self.values())))
        text = f"<platesim.Table of {rows} rows: {', '.join(map(str, self))}>"
        return textwrap.fill(text, 100, subsequent_indent=" ", max_lines=6, placeholder=" ...>")

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """IPython would otherwise print every value, as it does for a dict."""
        printer.text(repr(self))


def table_of(names: Sequence[str], rows: bytes) -> Table:
    """The columns of the values in `rows`, which come row after row."""
    return Table(zip(names, np.frombuffer(rows).reshape(-1, max(len(names), 1)).T.copy()))


class History:
    """An engine's force table, of which each reading fetches only the new rows."""

    def __init__(self, engine: Engine, names: Sequence[str]) -> None:
        self._engine, self._names = engine, names
        self._columns = np.empty((len(names), 0))
        self._length = 0
        self._lock = threading.Lock()

    def read(self) -> Table:
        """Views that stay as they are, since rows are only ever added."""
        width = len(self._names)
        with self._lock:
            start = self._length
            rows = np.frombuffer(self._engine.rows_after(start * width)).reshape(-1, width)
            end = start + len(rows)
            if end > self._columns.shape[1]:
                roomier = np.empty((width, max(end, 2 * start)))
                roomier[:, :start] = self._columns[:, :start]
                self._columns = roomier
            self._columns[:, start:end] = rows.T
            self._length = end
            columns = self._columns[:, :end]
        columns.setflags(write=False)
        return Table(zip(self._names, columns))
