"""Commands between steps, and copies of a steered simulation."""

import copy
import pickle

import numpy as np
import pytest
from support import HEAVE, SPRUNG, STILL, assert_same_bits, small

import platesim

ADDED = {"y": np.pi / 4, "angle": np.pi / 128}
LOAD = {"y": "lift", "angle": "moment"}
PER_RADIAN = {"y": 1, "angle": 180 / np.pi}
FINER = {"viscous.plate_cells": 32, "viscous.reynolds": 1000, "inviscid.plate_nodes": 100}
# How far from potential flow: a coarse grid and the boundary layers add to the mass.
SLACK = {"viscous": 0.1, "inviscid": 0.002}

each_coordinate = pytest.mark.parametrize("coordinate", ["y", "angle"])


def state(sim, coordinate):
    plate = sim.plate
    if coordinate == "angle":
        return plate.angle, plate.angular_velocity
    return plate.position["xy".index(coordinate)], plate.velocity["xy".index(coordinate)]


def path(sim, coordinate, steps):
    """The times, positions and velocities, now and after each step."""
    rows = [(sim.time, *state(sim, coordinate))]
    for _ in range(steps):
        sim.step()
        rows.append((sim.time, *state(sim, coordinate)))
    return np.array(rows).T


@pytest.mark.parametrize("coordinate", ["x", "y", "angle"])
def test_an_acceleration_from_the_start_is_the_motion_that_it_integrates_to(model, coordinate):
    steps = {"viscous.dt": 0.005, "run.end_time": 0.3}
    motion = {"kind": "formula", "stream": 1, "pivot": 0.25}
    name, size = ("angle_deg", 60) if coordinate == "angle" else (coordinate, 1)
    written = small({"motion": {**motion, name: f"{size} * t^2 / 2"}}, model, steps)
    steered = small({"motion": motion}, model, steps)
    steered.accelerate(coordinate, size)
    for sim in (written, steered):
        sim.advance()
    for column, values in written.forces.items():
        assert steered.forces[column] == pytest.approx(values, rel=1e-6, abs=1e-7), column


@each_coordinate
def test_a_new_acceleration_steps_the_force_by_the_added_mass_with_no_spike(model, coordinate):
    sim = small(HEAVE, model, FINER)
    sim.advance(0.3)
    sim.accelerate(coordinate, 0)
    sim.step(5)
    steered = sim.copy()
    steered.accelerate(coordinate, -PER_RADIAN[coordinate])
    for each in (sim, steered):
        each.step(6)
    answer = (steered.forces[LOAD[coordinate]] - sim.forces[LOAD[coordinate]])[-6:]
    # The added mass acts at once. The new velocity then adds a little at each step.
    answer /= ADDED[coordinate]
    assert answer[0] == pytest.approx(1, abs=0.05)
    assert np.abs(np.diff(answer)).max() < 0.1


@each_coordinate
def test_steering_takes_over_from_the_motion_without_a_jump(coordinate):
    sim = small("heave_pitch", "inviscid")
    sim.advance(0.4)
    command = 3 * PER_RADIAN[coordinate]
    sim.accelerate(coordinate, command)
    times, positions, velocities = path(sim, coordinate, 20)
    dt = times[1] - times[0]
    assert np.abs(np.diff(velocities)).max() < 10 * PER_RADIAN[coordinate] * dt
    mean_velocities = 0.5 * (velocities[1:] + velocities[:-1])
    assert np.diff(positions) / dt == pytest.approx(mean_velocities, abs=command * dt)
    assert np.diff(velocities)[-1] / dt == pytest.approx(command)


def test_a_steered_velocity_lags_the_exact_integral_by_half_a_step():
    sim = small({"motion": {"kind": "fixed"}}, "inviscid")
    sim.step(3)
    sim.accelerate("y", 2)
    times, _, velocities = path(sim, "y", 25)
    assert velocities[-1] == pytest.approx(2 * (times[-1] - times[0] - 0.5 * np.diff(times)[0]))


@each_coordinate
@pytest.mark.parametrize("mass", [0.1, 5])
def test_a_push_accelerates_the_plate_and_its_added_mass(model, coordinate, mass):
    body = {"free": coordinate, "mass": mass}
    sim = small({**STILL, "body": body}, model, FINER)
    inertia = (mass if coordinate == "y" else mass / 12) + ADDED[coordinate]
    sim.push(coordinate, 0.1 * inertia)
    sim.advance(0.02)
    times, _, velocities = path(sim, coordinate, 5)
    accelerations = np.diff(velocities) / np.diff(times) / PER_RADIAN[coordinate]
    assert accelerations == pytest.approx(0.1, rel=SLACK[model])


def test_a_push_stands_until_the_next_and_its_work_is_input_power(model):
    sim = small({"motion": {"kind": "fixed"}, "body": {"free": "y", "mass": 1}}, model)
    for load in (0.5, 0):
        sim.push("y", load)
        sim.step(20)
    forces = sim.forces
    assert (forces["velocity_y"] > 0).all()
    assert forces["input_power"] == pytest.approx(np.repeat([0.5, 0], 20) * forces["velocity_y"])


@pytest.mark.parametrize(
    ("method", "coordinate", "value", "message"),
    [
        ("push", "y", 1, "not in body.free"),
        ("accelerate", "angle", 1, "is free"),
        ("push", "z", 1, "a coordinate is"),
        ("push", "angle", float("nan"), "finite"),
        ("accelerate", "y", [1, 2], "one finite number"),
    ],
)
def test_a_bad_command_is_refused_and_changes_nothing(method, coordinate, value, message):
    sim, untouched = small(SPRUNG, "inviscid"), small(SPRUNG, "inviscid")
    with pytest.raises(platesim.InputError, match=message):
        getattr(sim, method)(coordinate, value)
    for each in (sim, untouched):
        each.step(3)
    assert_same_bits(sim.forces, untouched.forces)


def pickled(sim):
    return pickle.loads(pickle.dumps(sim))


@pytest.mark.parametrize("duplicate", [platesim.Simulation.copy, copy.copy, copy.deepcopy, pickled])
@pytest.mark.parametrize("steps", [0, 1, 2, 40])
def test_a_copy_goes_on_exactly_with_the_standing_commands(model, duplicate, steps):
    sim = small(SPRUNG, model)
    sim.step(steps // 2)
    sim.push("angle", 0.1)
    sim.accelerate("y", -1)
    sim.step(steps - steps // 2)
    twin = duplicate(sim)
    twin.step(10)
    assert len(sim.forces["time"]) == steps
    sim.step(10)
    assert_same_bits(twin.forces, sim.forces)
    assert_same_bits(twin.fields(), sim.fields())


def test_a_pickle_holds_its_table(tmp_path):
    table = tmp_path / "stroke.csv"
    table.write_text("time,y\n0,0\n1,0.1\n2,0.3\n3,0.2\n4,0\n")
    sim = small({"motion": {"kind": "table", "file": table, "stream": 1}}, "inviscid")
    table.unlink()
    twin = pickled(sim)
    for each in (sim, twin):
        each.step(5)
    assert_same_bits(twin.forces, sim.forces)


class Labelled(platesim.Simulation):
    pass


@pytest.mark.parametrize("duplicate", [copy.copy, pickled])
def test_a_copy_keeps_what_a_subclass_adds(duplicate):
    sim = Labelled(HEAVE, "inviscid")
    sim.labels = ["first"]
    twin = duplicate(sim)
    assert type(twin) is Labelled
    assert twin.labels == sim.labels and twin.labels is not sim.labels


def test_a_damaged_pickle_is_refused():
    data = pickle.dumps(small(HEAVE, "inviscid"))
    with pytest.raises(platesim.InputError, match="damaged"):
        pickle.loads(data.replace(b"strouhal = 0.2", b"strouhal = 0.3"))
