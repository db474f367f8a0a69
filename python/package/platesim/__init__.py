"""The 2D flow round zero-thickness plates, by Navier-Stokes or by an inviscid vortex sheet.

    sim = platesim.Simulation("heave", model="inviscid")
    sim.advance(until=1.0)
    sim.forces["lift"]

`Simulation` steps and steers one case, and `load` reads what the `platesim` command wrote.

Lengths are in chords L, speeds in the U of the Reynolds number, and times in L/U. Forces are per
ρU²L, so the customary coefficients are twice these. Every angle is anticlockwise and in degrees.
"""

from ._case import examples
from ._core import VERSION as __version__
from ._errors import InputError, ResultWarning, SimulationError
from ._means import Total
from ._plates import SimulatedPlate
from ._results import PlateResults, Results, Run, Snapshot, Sweep, load
from ._simulation import Simulation
from ._state import Plate, Stream
from ._tables import Table

__all__ = [
    "InputError",
    "Plate",
    "PlateResults",
    "ResultWarning",
    "Results",
    "Run",
    "SimulatedPlate",
    "Simulation",
    "SimulationError",
    "Snapshot",
    "Stream",
    "Sweep",
    "Table",
    "Total",
    "__version__",
    "examples",
    "load",
]
