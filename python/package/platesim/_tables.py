"""Tables of numbers, as a dict of columns."""

from __future__ import annotations

import threading
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ._core import Engine

Array = NDArray[np.float64]
Table = dict[str, Array]


def table_of(names: Sequence[str], rows: bytes) -> Table:
    """The columns of the values in `rows`, which come row after row."""
    return dict(zip(names, np.frombuffer(rows).reshape(-1, max(len(names), 1)).T.copy()))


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
        return dict(zip(self._names, columns))
