"""One case in one model, stepped from a script."""

from __future__ import annotations

import copy
import json
import math
import re
import warnings
from collections.abc import Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._case import Case, start
from ._core import Engine
from ._errors import InputError, ResultWarning
from ._state import Plate, Stream
from ._tables import Array, History, Table, table_of

if TYPE_CHECKING:
    from typing_extensions import Self

Coordinate = Literal["x", "y", "angle"]

COORDINATES = ("x", "y", "angle")
ENDLESS = 2**64 - 1
NUMBER = re.compile(r"\d[\d.e+-]*")


class Simulation:
    """The flow round one plate. It gives the numbers of the command on one rank, to the bit.

    Args:
        case: The path or the text of a case file, the name of one of the `examples()`, or a dict
            of sections such as {"motion": {"kind": "heave", "strouhal": 0.2, "kc": 1}}.
        model: "viscous" or "inviscid". By default the case's, and "viscous" if it runs both.
        settings: Values that replace the case's, such as {"viscous.resolution": "draft"}.

    Raises:
        InputError: The case is wrong.
    """

    def __init__(
        self,
        case: Case,
        model: Literal["viscous", "inviscid"] | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self._attach(start(case, model, settings))
        self._warned: set[str] = set()
        self._warn(self._engine.warnings())

    def _attach(self, engine: Engine) -> None:
        self._engine = engine
        self._history = History(engine, engine.describe()[3])

    def __repr__(self) -> str:
        return f"<platesim.Simulation: {self.model}, at t = {self.time:.6g}>"

    # Stepping and steering

    def advance(self, until: float | None = None) -> None:
        """Steps until the first step that reaches the time `until`, by default `end_time`.

        No step is shortened, so `time` may end a little later; a time already reached takes no
        step. Other threads run meanwhile. Ctrl-C stops it between steps, and it can then go on.

        Raises:
            SimulationError: The run diverged, or the plate ran away. `forces` keeps the history.
            InputError: The motion has no value at the next step, as at the end of a table.
        """
        self._advance(self.end_time if until is None else finite("until", until), ENDLESS)

    def step(self, count: int = 1) -> None:
        """Takes `count` steps. In all else it is as `advance`."""
        if not isinstance(count, (int, Integral)) or count < 0:
            raise InputError(f"count must be a whole number, 0 or more, not {count!r}")
        self._advance(math.inf, min(count, ENDLESS))

    def _advance(self, until: float, steps: int) -> None:
        try:
            self._engine.advance(until, steps)
        finally:
            self._warn(self._engine.warnings(), depth=4)

    def push(self, coordinate: Coordinate, load: float) -> None:
        """Pushes a coordinate of `body.free` until its next push; 0 lets go.

        `load` is a force on the pivot for "x" and "y", and an anticlockwise moment for "angle".
        """
        self._engine.steer(index_of(coordinate), finite("load", load), True)

    def accelerate(self, coordinate: Coordinate, acceleration: float) -> None:
        """Sets the acceleration of a coordinate that is not free, until the next such call.

        From the first call it leaves `[motion]` for good, at the position and velocity that it
        has. For "angle", `acceleration` is in degrees per unit of time squared.
        """
        index, acceleration = index_of(coordinate), finite("acceleration", acceleration)
        if coordinate == "angle":
            acceleration = math.radians(acceleration)
        self._engine.steer(index, acceleration, False)

    # The case, and the results so far

    @property
    def model(self) -> str:
        """Either "viscous" or "inviscid"."""
        return self._engine.describe()[0]

    @property
    def case(self) -> str:
        """The case with every default filled in, as in a run's case.in."""
        return self._engine.describe()[1]

    @property
    def end_time(self) -> float:
        """The case's `run.end_time`. A simulation may go on past it."""
        return self._engine.describe()[2]

    @property
    def time(self) -> float:
        """The time of the latest step."""
        return self._engine.time()

    @property
    def forces(self) -> Table:
        """The columns of forces.csv as read-only arrays, with a row for each step so far."""
        return self._history.read()

    @property
    def cycles(self) -> Table:
        """The columns of cycles.csv, with a row for each whole cycle and NaN where undefined."""
        names, rows, _, doubts = self._engine.cycles()
        self._warn(doubts)
        return table_of(names, rows)

    @property
    def cycle_means(self) -> dict[str, Any] | None:
        """The means over the cycles after the start-up, as in summary.json; None without a cycle.

        Each has its "_uncertainty", and is None where undefined. Look at "settled" first.
        """
        _, _, text, doubts = self._engine.cycles()
        self._warn(doubts)
        means: dict[str, Any] | None = json.loads(text)
        return means

    @property
    def warnings(self) -> list[str]:
        """The doubts about the case and about the steps so far, with their latest figures."""
        return self._engine.warnings()

    def _warn(self, doubts: list[str], depth: int = 3) -> None:
        """Gives each doubt once, although its figures may change from step to step."""
        if doubts:
            news = [doubt for doubt in doubts if doubt not in self._warned]
            news = [doubt for doubt in news if NUMBER.sub("", doubt) not in self._warned]
            for doubt in news:
                self._warned.update((doubt, NUMBER.sub("", doubt)))
                warnings.warn(doubt, ResultWarning, stacklevel=depth)

    # The present state

    @property
    def plate(self) -> Plate:
        """Where the plate is in the tunnel frame, and how fast it moves."""
        position, velocity, angle, turning = self._engine.plate()
        angles = math.degrees(angle), math.degrees(turning)
        return Plate(np.array(position), np.array(velocity), *angles)

    @property
    def stream(self) -> Stream:
        """The stream's velocity, and how far it has carried the fluid."""
        carried, velocity = self._engine.stream()
        return Stream(np.array(velocity), np.array(carried))

    def velocity_at(self, points: ArrayLike) -> Array:
        """The velocity at `points` of shape (..., 2), in the tunnel frame; NaN beyond the grid."""
        return self._flow_at(points)[..., :2].copy()

    def pressure_at(self, points: ArrayLike) -> Array:
        """The pressure at `points` of the tunnel frame; NaN beyond the grid, and in the sheet."""
        return self._flow_at(points)[..., 2].copy()

    def _flow_at(self, points: ArrayLike) -> Array:
        try:
            pairs = np.asarray(points, dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise InputError(f"points must be pairs of numbers: {error}") from None
        if pairs.shape[-1:] != (2,):
            raise InputError(f"points must have the shape (..., 2), not {pairs.shape}")
        if not np.isfinite(pairs).all():
            raise InputError("points must be finite")
        return np.frombuffer(self._engine.flow_at(pairs.tobytes())).reshape(*pairs.shape[:-1], 3)

    def pressure_jump(self) -> Table:
        """The "pressure_jump", below less above, at each "position" along the plate, −½ to ½."""
        return table_of(["position", "pressure_jump"], self._engine.pressure_jump())

    def fields(self) -> dict[str, Array]:
        """The arrays of a snapshot, in the lab frame: that of the still fluid.

        The viscous model has "nodes", the cells' corners, and "velocity", "pressure" and
        "vorticity" at their centres. The inviscid has the points of "left_sheet", "right_sheet"
        and "bound_sheet", with "left_circulation" and so on.
        """
        arrays = self._engine.fields()
        return {name: np.frombuffer(data).reshape(shape).copy() for name, shape, data in arrays}

    # Copying and pickling

    def copy(self) -> Self:
        """A simulation that goes on exactly as this one would, with its history and commands.

        One that has failed has no copy, and cannot be pickled: both raise its error again.
        """
        return copy.deepcopy(self)

    __copy__ = copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        twin = memo[id(self)] = object.__new__(type(self))
        vars(twin).update(copy.deepcopy(self._attributes(), memo))
        twin._attach(self._engine.copy())
        return twin

    def __getstate__(self) -> tuple[tuple[bytes, bytes], dict[str, Any]]:
        return self._engine.save(), self._attributes()

    def __setstate__(self, state: tuple[tuple[bytes, bytes], dict[str, Any]]) -> None:
        saved, attributes = state
        vars(self).update(attributes)
        self._attach(Engine(*saved))

    def _attributes(self) -> dict[str, Any]:
        """All but the engine, so that what a subclass adds is kept too."""
        attributes = dict(vars(self))
        del attributes["_engine"], attributes["_history"]
        return attributes


def index_of(coordinate: str) -> int:
    if coordinate not in COORDINATES:
        raise InputError(f"a coordinate is 'x', 'y' or 'angle', not {coordinate!r}")
    return COORDINATES.index(coordinate)


def finite(name: str, value: float) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise InputError(f"{name} must be one finite number, not {value!r}")
