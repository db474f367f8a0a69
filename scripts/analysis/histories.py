"""Force histories, the study's error between two of them, and tables to print."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass
class History:
    time: Array
    value: Array

    def at(self, times: Array) -> Array:
        return np.asarray(np.interp(times, self.time, self.value))

    def between(self, start: float, end: float) -> "History":
        inside = (self.time >= start) & (self.time <= end)
        return History(self.time[inside], self.value[inside])


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def read_column(path: Path, column: str, time: str = "time") -> History:
    table = np.array([[float(row[time]), float(row[column])] for row in read_rows(path)])
    return History(table[:, 0], table[:, 1])


def read_run(run: Path, model: str, column: str = "normal_force") -> History:
    return read_column(run / model / "forces.csv", column)


def relative_l1(a: History, b: History) -> float:
    """2|a - b| / (|a| + |b|) over the span that both cover, at the times of b."""
    b = b.between(a.time[0], a.time[-1] + 1e-9)
    ours = a.at(b.time)
    difference = np.trapezoid(abs(ours - b.value), b.time)
    return float(2 * difference / np.trapezoid(abs(ours) + abs(b.value), b.time))


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    """Prints a Markdown table that also lines up in a terminal."""
    widths = [max(len(row[k]) for row in [header, *rows]) for k in range(len(header))]
    print(f"\n{title}\n")
    for row in [header, ["-" * width for width in widths], *rows]:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print("| " + " | ".join(cells) + " |", flush=True)
