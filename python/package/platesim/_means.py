"""The means that simulations and loaded results both have, under the names of summary.json."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, Generic, TypeVar

FIRST = "first"

T = TypeVar("T")


class Means:
    """At most one of the three kinds of mean is there. Look at its "settled" first."""

    def _means(self) -> Mapping[str, Any]:
        raise NotImplementedError

    @property
    def cycle_means(self) -> dict[str, Any] | None:
        """The means over the cycles after the start-up; None without a whole cycle.

        Each has its "_uncertainty", and is None where undefined.
        """
        return self._means().get("cycle_means")

    @property
    def steady_values(self) -> dict[str, Any] | None:
        """The loads of a flow that tends to a steady state; otherwise None."""
        return self._means().get("steady_values")

    @property
    def time_means(self) -> dict[str, Any] | None:
        """The means over the later half of a flow that is neither periodic nor steady."""
        return self._means().get("time_means")

    @property
    def no_cycle_means(self) -> str | None:
        """Why `cycle_means` is None."""
        return self._means().get("no_cycle_means")


class Total(Means):
    """The means for all the plates together. Those of a lone plate are its own."""

    def __init__(self, means: Mapping[str, Any]) -> None:
        self._values = means

    def _means(self) -> Mapping[str, Any]:
        return self._values

    def __repr__(self) -> str:
        return f"<platesim.Total: {', '.join(self._values)}>"


class Plates(Mapping[str, T], Generic[T]):
    """Each plate under its name, from "first" on. As in a case, a name's letter case is ignored."""

    def __init__(self, plates: dict[str, T]) -> None:
        self._plates = plates

    def __getitem__(self, name: str) -> T:
        for known, plate in self._plates.items():
            if known.lower() == str(name).lower():
                return plate
        raise KeyError(f"there is no plate {name!r}; they are {', '.join(self)}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._plates)

    def __len__(self) -> int:
        return len(self._plates)

    def __repr__(self) -> str:
        return f"<platesim plates: {', '.join(self)}>"
