"""Several plates, one of which bends: stepped here, and loaded from the command."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from support import HEAVE, TANDEM, assert_same_bits, small

import platesim

pytestmark = pytest.mark.filterwarnings("ignore::platesim.ResultWarning")


def test_each_plates_results_and_the_totals_are_the_commands(command, model):
    sim = small(TANDEM, model, {"units": {"chord": 0.1, "speed": 0.5, "density": 1000}})
    Path("tandem.in").write_text(sim.case)
    command("tandem.in", "--out", "run")
    sim.advance()
    written = platesim.load("run")[model]
    assert list(sim.plates) == list(written.plates) == ["first", "rear"]
    for name, plate in sim.plates.items():
        assert_same_bits(plate.forces, written.plates[name].forces)
        assert_same_bits(plate.forces_si, written.plates[name].forces_si)
        assert plate.cycle_means == written.plates[name].cycle_means
    assert_same_bits(sim.forces, sim.plates["first"].forces)
    assert sim.total.cycle_means == written.total.cycle_means
    thrusts = [plate.cycle_means["thrust"] for plate in sim.plates.values()]
    assert sim.total.cycle_means["thrust"] == pytest.approx(sum(thrusts))

    rear, shape = sim.plates["rear"], written.plates["rear"].shape
    edges = [[rear.forces[f"{edge}_{axis}"][-1] for axis in "xy"] for edge in ("left", "right")]
    assert rear.points[[0, -1]] == pytest.approx(np.array(edges))
    assert [shape["x"][-1], shape["y"][-1]] == pytest.approx(edges[1])
    assert np.hypot(*np.diff(rear.points, axis=0).T).sum() == pytest.approx(0.75, rel=1e-3)


def test_a_command_goes_to_its_own_plate_and_a_pickle_keeps_it(model):
    sim = small(TANDEM, model)
    rear = sim.plates["Rear"]
    rear.accelerate("y", 2)
    sim.step(5)
    twin = pickle.loads(pickle.dumps(sim))
    for each in (sim, twin):
        each.advance(0.3)
    assert rear.velocity[1] == pytest.approx(2 * sim.time, rel=0.05)
    assert sim.plate.position[1] == pytest.approx(0.1 * np.sin(2 * np.pi * sim.time))
    for name, plate in sim.plates.items():
        assert_same_bits(twin.plates[name].forces, plate.forces)
    with pytest.raises(platesim.InputError, match="free"):
        rear.push("y", 1)
    with pytest.raises(KeyError, match="they are first, rear"):
        sim.plates["front"]


def test_a_lone_plate_is_its_own_total():
    sim = small(HEAVE, "viscous")
    sim.advance(2)
    assert sim.total.cycle_means == sim.cycle_means and sim.cycle_means["period"] == 1


@pytest.mark.parametrize("pivot", [0, 0.25, 1])
def test_the_points_run_from_the_left_edge_in_the_tunnel_frame(pivot):
    motion = {"kind": "formula", "x": 3, "y": 1, "angle": 30, "pivot": pivot, "stream": 2}
    sim = small({"motion": motion}, "inviscid", {"run.end_time": 1})
    sim.step(10)
    points = sim.plate.points
    along = np.linspace(0, 1, len(points)) - pivot
    assert points == pytest.approx([3, 1] + np.outer(along, [np.sqrt(0.75), 0.5]))
    assert np.array_equal(pickle.loads(pickle.dumps(sim.plate)).points, points)
