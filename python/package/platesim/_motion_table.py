"""A motion in arrays → the text of a CSV file, so that it meets the same checks as a file does."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError


def csv_text(key: str, table: Any) -> str:
    """From a dict of columns, a DataFrame, a structured array, or rows with no header."""
    names, columns = names_and_columns(key, table)
    arrays = [checked(f"{key}: column {name!r}", column) for name, column in zip(names, columns)]
    lengths = {len(array) for array in arrays if array.ndim}
    if len(lengths) != 1:
        found = ", ".join(f"{name} has {array.size}" for name, array in zip(names, arrays))
        raise InputError(f"{key}: expected columns of one length, but {found or 'there are none'}")
    [length] = lengths
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    if any(isinstance(name, str) for name in names):
        writer.writerow(names)
    # A single value stands for a constant column. Floats are written with all their digits.
    writer.writerows(zip(*(one.tolist() if one.ndim else [one.item()] * length for one in arrays)))
    return text.getvalue()


def names_and_columns(key: str, table: Any) -> tuple[list[Any], list[Any]]:
    if isinstance(table, Mapping):
        return list(table), list(table.values())
    if hasattr(table, "columns"):
        # A named index, such as the time, is one more column.
        index = getattr(getattr(table, "index", None), "name", None)
        if index is not None and index not in table.columns:
            table = table.reset_index()
        return list(table.columns), [table[name] for name in table.columns]
    if isinstance(table, np.ndarray) and table.dtype.names:
        return list(table.dtype.names), [table[name] for name in table.dtype.names]
    rows = array_of(key, table)
    if rows.ndim != 2:
        raise InputError(f"{key}: expected a dict of columns, a DataFrame or a 2D array of rows")
    return list(range(1, rows.shape[1] + 1)), list(rows.T)


def checked(place: str, column: Any) -> np.ndarray[Any, Any]:
    array = array_of(place, column)
    if array.ndim > 1:
        raise InputError(f"{place} has the shape {array.shape}, but must have one dimension")
    if array.dtype.kind == "c":
        raise InputError(f"{place} holds complex numbers")
    if array.dtype.kind in "mM":
        raise InputError(f"{place} holds dates or durations; give numbers, as in 'time (s)'")
    return array


def array_of(place: str, values: Any) -> np.ndarray[Any, Any]:
    try:
        # Not asarray, which would unmask a masked array's missing values.
        array: np.ndarray[Any, Any] = np.asanyarray(values)
    except ValueError as error:
        raise InputError(f"{place}: {error}") from None
    return array
