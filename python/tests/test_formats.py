"""Pickles of each released format, which make_pickles.py wrote with the package of that release."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from make_pickles import ROWS_KEPT, STEPS_AFTER, STEPS_BEFORE
from support import assert_same_bits

PICKLES = sorted(Path(__file__).parent.glob("format-*/*.pickle"))

each_pickle = pytest.mark.parametrize("path", PICKLES, ids=lambda p: f"{p.parent.name}/{p.stem}")
pytestmark = pytest.mark.filterwarnings("ignore::platesim.ResultWarning")


@each_pickle
def test_a_pickle_goes_on_with_the_forces_that_it_had(path):
    sim, plate, stream = pickle.loads(path.read_bytes())
    assert np.hstack(sim.plate) == pytest.approx(np.hstack(plate), abs=1e-12)
    assert np.hstack(sim.stream) == pytest.approx(np.hstack(stream), abs=1e-12)
    sim.step(STEPS_AFTER)
    assert len(sim.forces["time"]) == STEPS_BEFORE + STEPS_AFTER
    expected = np.genfromtxt(path.with_suffix(".csv"), delimiter=",", names=True)
    if path.stem.startswith("slanted"):
        # Format 2 took the lift along +y. All the rows now have it across the stream, (4, 1).
        expected["lift"] = (4 * expected["force_y"] - expected["force_x"]) / np.sqrt(17)
    assert list(sim.forces)[: len(expected.dtype.names)] == list(expected.dtype.names)
    for name in expected.dtype.names:
        assert sim.forces[name][-ROWS_KEPT:] == pytest.approx(expected[name], abs=1e-9), name


@each_pickle
def test_a_pickle_of_any_format_can_be_pickled_again(path):
    sim, _, _ = pickle.loads(path.read_bytes())
    twin = pickle.loads(pickle.dumps(sim))
    for each in (sim, twin):
        each.step(3)
    assert_same_bits(twin.forces, sim.forces)
