"""One case in one model, stepped from a script."""

from __future__ import annotations

import copy
import json
import math
import os
import re
import warnings
from collections.abc import Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _plot
from ._case import Case, start
from ._core import Engine
from ._errors import InputError, ResultWarning
from ._means import Plates, Total
from ._plates import OnePlate, SimulatedPlate, finite
from ._state import Plate, Stream  # noqa: F401 (a pickle of format 2 looks for Plate here)
from ._tables import Array, History, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import Self

ENDLESS = 2**64 - 1
NUMBER = re.compile(r"\d[\d.e+-]*")


class Simulation(OnePlate):
    """The flow round a case's plates. It gives the numbers of the command on one rank, to the bit.

    `forces`, `plate`, `push` and the like are the first plate's, and `plates` has them for each.

    Args:
        case: The path or the text of a case file, the name of one of the `examples()`, or a dict
            of sections such as {"motion": {"kind": "heave", "strouhal": 0.2, "kc": 1}}.
            A motion's "table" may be a dict of arrays, or a DataFrame.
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
        self._history = History(engine)

    def _place(self) -> tuple[Simulation, int]:
        return self, 0

    def __repr__(self) -> str:
        return f"<platesim.Simulation: {self.model}, at t = {self.time:.6g}>"

    # Stepping

    def advance(self, until: float | None = None) -> None:
        """Steps until the first step that reaches the time `until`, by default `end_time`.

        No step is shortened, so `time` may end a little later; a time already reached takes no
        step. Without `until`, a case that has `run.settle` stops once its means are known that well.
        Other threads run meanwhile. Ctrl-C stops it between steps, and it can then go on.

        Raises:
            SimulationError: The run diverged, or a plate ran away or touched one. `forces` is kept.
            InputError: The motion has no value at the next step, as at the end of a table.
        """
        self._advance(None if until is None else finite("until", until), ENDLESS)

    def step(self, count: int = 1) -> None:
        """Takes `count` steps. In all else it is as `advance`."""
        if not isinstance(count, (int, Integral)) or count < 0:
            raise InputError(f"count must be a whole number, 0 or more, not {count!r}")
        self._advance(math.inf, min(count, ENDLESS))

    def _advance(self, until: float | None, steps: int) -> None:
        try:
            self._engine.advance(until, steps)
        finally:
            self._warn(self._engine.warnings(), depth=4)

    # The case, and the results so far

    @property
    def model(self) -> str:
        """Either "viscous" or "inviscid"."""
        return self._engine.model()

    @property
    def case(self) -> str:
        """The case with every default filled in, as in a run's case.in, and with any table."""
        return self._engine.case()

    @property
    def end_time(self) -> float:
        """The case's `run.end_time`. A simulation may go on past it."""
        return self._engine.end_time()

    @property
    def time(self) -> float:
        """The time of the latest step."""
        return self._engine.time()

    @property
    def steps(self) -> int:
        """How many steps have been taken."""
        return self._engine.steps()

    @property
    def dt(self) -> float:
        """The length of the latest step, or at t = 0 of the first. Steps need not be equal."""
        return self._engine.dt()

    @property
    def plates(self) -> Plates[SimulatedPlate]:
        """Each plate under its name, to read and to steer. The first is "first"."""
        names = enumerate(self._engine.plate_names())
        return Plates({name: SimulatedPlate(self, number, name) for number, name in names})

    @property
    def total(self) -> Total:
        """The means so far for all the plates together."""
        _, _, text, doubts = self._engine.cycles(None)
        self._warn(doubts)
        return Total(json.loads(text))

    @property
    def probes(self) -> Table:
        """The columns of probes.csv, with a row for each step; empty without `output.probes`."""
        return self._history.read("probes")

    def write(self, folder: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Saves the results so far, for `load` and for the command's `plot` and `compare`.

        The folder gets the case, the tables and the summary, but no snapshot and no checkpoint.

        Raises:
            InputError: No step has been taken, or the folder holds a run and `overwrite` is false.
            SimulationError: A file cannot be written.
        """
        self._engine.write(folder, bool(overwrite))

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
    def stream(self) -> Stream:
        """The stream's velocity, and how far it has carried the fluid."""
        carried, velocity = self._engine.stream()
        return Stream(np.array(velocity), np.array(carried))

    def velocity_at(self, points: ArrayLike) -> Array:
        """The velocity at `points` of shape (..., 2), in the tunnel frame.

        It is NaN beyond the grid, and, with a warning, where the sheet's points have been merged.
        """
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
        flow = self._engine.flow_at(pairs.tobytes())
        self._warn(self._engine.warnings(), depth=4)
        return np.frombuffer(flow).reshape(*pairs.shape[:-1], 3)

    def fields(self) -> dict[str, Array]:
        """The arrays of a snapshot, in the frame of the still fluid.

        The viscous model has "nodes", the cells' corners, and "velocity", "pressure" and
        "vorticity" at their centres. The inviscid has the points of "left_sheet", "right_sheet"
        and "bound_sheet", with "left_circulation" and so on. Both have the points of the "plates".
        """
        arrays = self._engine.fields()
        return {name: np.frombuffer(data).reshape(shape).copy() for name, shape, data in arrays}

    def plot(
        self, ax: Axes | None = None, *, limit: float | None = None, colorbar: bool = True
    ) -> Axes:
        """Draws the vorticity and the plates in the tunnel frame. It needs matplotlib.

        Args:
            ax: Where to draw; by default in a new figure. It is returned.
            limit: The vorticity at the ends of the colour scale; by default it suits the flow.
            colorbar: Whether to show that scale.
        """
        flow = _plot.Flow(self.time, self.fields(), self.stream.carried, self._engine.delta())
        return _plot.plot(flow, ax, limit, colorbar)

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
