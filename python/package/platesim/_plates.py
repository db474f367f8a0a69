"""What can be asked of one plate of a simulation."""

from __future__ import annotations

import json
import math
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from ._errors import InputError
from ._means import Means
from ._state import Plate
from ._tables import Array, Table, table_of

if TYPE_CHECKING:
    from ._simulation import Simulation

Coordinate = Literal["x", "y", "angle"]

COORDINATES = ("x", "y", "angle")


class OnePlate(Means):
    """A `Simulation` has these members for its first plate, and each of its `plates` has them."""

    def _place(self) -> tuple[Simulation, int]:
        """The simulation, and the plate's number in it."""
        raise NotImplementedError

    def push(self, coordinate: Coordinate, load: float) -> None:
        """Pushes a coordinate of `body.free` until its next push; 0 lets go.

        `load` is a force on the pivot for "x" and "y", and an anticlockwise moment for "angle".
        """
        sim, plate = self._place()
        sim._engine.steer(plate, index_of(coordinate), finite("load", load), True)

    def accelerate(self, coordinate: Coordinate, acceleration: float) -> None:
        """Sets the acceleration of a coordinate that is not free, until the next such call.

        From the first call it leaves `[motion]` for good, at the position and velocity that it
        has. For "angle", `acceleration` is in degrees per unit of time squared.
        """
        index, acceleration = index_of(coordinate), finite("acceleration", acceleration)
        if coordinate == "angle":
            acceleration = math.radians(acceleration)
        sim, plate = self._place()
        sim._engine.steer(plate, index, acceleration, False)

    @property
    def forces(self) -> Table:
        """The columns of forces.csv as read-only arrays, with a row for each step so far."""
        sim, plate = self._place()
        return sim._history.read("forces", plate)

    @property
    def forces_si(self) -> Table:
        """The same in SI units, as in forces_si.csv; empty unless the case has `[units]`."""
        sim, plate = self._place()
        return sim._history.read("forces_si", plate)

    @property
    def cycles(self) -> Table:
        """The columns of cycles.csv, with a row for each whole cycle and NaN where undefined."""
        sim, plate = self._place()
        names, rows, _, doubts = sim._engine.cycles(plate)
        sim._warn(doubts)
        return table_of(names, rows)

    def _means(self) -> dict[str, Any]:
        sim, plate = self._place()
        _, _, text, doubts = sim._engine.cycles(plate)
        sim._warn(doubts, depth=4)
        return dict(json.loads(text))

    @property
    def plate(self) -> Plate:
        """Where the plate is now in the tunnel frame, and how fast it moves."""
        sim, plate = self._place()
        position, velocity, angle, turning, points = sim._engine.plate(plate)
        angles = math.degrees(angle), math.degrees(turning)
        state = Plate(np.array(position), np.array(velocity), *angles)
        state.points = np.frombuffer(points).reshape(-1, 2).copy()
        return state

    def pressure_jump(self) -> Table:
        """The "pressure_jump", below less above, at each "position" from the plate's centre."""
        sim, plate = self._place()
        return table_of(["position", "pressure_jump"], sim._engine.pressure_jump(plate))


class SimulatedPlate(OnePlate):
    """One of a simulation's `plates`. It follows the simulation as that steps.

    Attributes:
        name: As in `[motion.NAME]`, or "first".
    """

    def __init__(self, simulation: Simulation, number: int, name: str) -> None:
        self._simulation, self._number, self.name = simulation, number, name

    def _place(self) -> tuple[Simulation, int]:
        return self._simulation, self._number

    @property
    def position(self) -> Array:
        """Short for `plate.position`."""
        return self.plate.position

    @property
    def velocity(self) -> Array:
        """Short for `plate.velocity`."""
        return self.plate.velocity

    @property
    def angle(self) -> float:
        """Short for `plate.angle`."""
        return self.plate.angle

    @property
    def angular_velocity(self) -> float:
        """Short for `plate.angular_velocity`."""
        return self.plate.angular_velocity

    @property
    def points(self) -> Array:
        """Short for `plate.points`."""
        return self.plate.points

    def __repr__(self) -> str:
        return f"<platesim.SimulatedPlate {self.name}, at t = {self._simulation.time:.6g}>"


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
