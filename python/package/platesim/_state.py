"""Where a plate is, and what the stream is doing, at one time."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ._tables import Array


class EqualByValue(tuple[Any, ...]):
    """A tuple's own comparison raises an error if it holds arrays."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple):
            return NotImplemented
        return len(self) == len(other) and all(map(np.array_equal, self, other))

    def __ne__(self, other: object) -> bool:
        return not self == other


class Pivot(NamedTuple):
    position: Array
    """The pivot's x and y."""
    velocity: Array
    """The pivot's velocity."""
    angle: float
    """Of the tangent at the pivot: anticlockwise, in degrees."""
    angular_velocity: float
    """In degrees per unit of time."""


class Plate(EqualByValue, Pivot):
    """A plate in the tunnel frame, in which the stream blows past. It unpacks as its `Pivot`."""

    points: Array
    """Of shape (n, 2): evenly spaced along the plate, from its left edge to its right."""


class UniformFlow(NamedTuple):
    velocity: Array
    """Its x and y components."""
    carried: Array
    """How far it has carried the fluid: the tunnel frame's positions less the still fluid's."""


class Stream(EqualByValue, UniformFlow):
    """The uniform flow of the tunnel frame."""
