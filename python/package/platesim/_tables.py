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
    """The tables that grow as an engine steps. Each reading fetches only the new rows."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        # For each table: its names, its columns with room to spare, and how many rows they hold.
        self._fetched: dict[tuple[str, int], tuple[list[str], Array, int]] = {}
        self._lock = threading.Lock()

    def read(self, table: str, plate: int = 0) -> Table:
        """Views that stay as they are, since rows are only ever added."""
        with self._lock:
            if (table, plate) not in self._fetched:
                names = self._engine.columns(table, plate)
                self._fetched[table, plate] = names, np.empty((len(names), 0)), 0
            names, columns, start = self._fetched[table, plate]
            if not names:
                return Table._absent(table)
            values = self._engine.rows_after(table, plate, start * len(names))
            rows = np.frombuffer(values).reshape(-1, len(names))
            end = start + len(rows)
            if end > columns.shape[1]:
                known, columns = columns, np.empty((len(names), max(end, 2 * start)))
                columns[:, :start] = known[:, :start]
            columns[:, start:end] = rows.T
            self._fetched[table, plate] = names, columns, end
        views = columns[:, :end]
        views.setflags(write=False)
        return Table(zip(names, views))
