"""Stepping, failures, threads and Ctrl-C."""

import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support import HEAVE, SMALL, SPRUNG, assert_same_bits, flags, small

import platesim


def test_single_steps_are_one_long_call(model):
    whole, stepped = small(SPRUNG, model), small(SPRUNG, model)
    assert stepped.forces["lift"].shape == (0,)
    whole.advance()
    readings = []
    while stepped.time < whole.time:
        stepped.step()
        readings.append(stepped.forces["lift"])
    assert_same_bits(stepped.forces, whole.forces)
    for count, lift in enumerate(readings, 1):
        assert np.array_equal(lift, whole.forces["lift"][:count])


def test_advance_stops_at_the_first_step_that_reaches_the_time(model):
    sim = small(HEAVE, model)
    sim.advance(until=0.0333)
    sim.advance(until=0.01)
    times = sim.forces["time"]
    assert times[-2] < 0.0333 <= times[-1] == sim.time


def test_the_steps_count_and_length_are_the_historys(model):
    sim = small(SPRUNG, model)
    first = sim.dt
    assert sim.steps == 0
    sim.step(7)
    lengths = np.diff(sim.forces["time"], prepend=0)
    assert sim.steps == 7 and [first, sim.dt] == pytest.approx(lengths[[0, -1]])


def test_run_settle_ends_advance_at_the_commands_step(command):
    sim = small("heave", "viscous", {"run.settle": 0.1, "run.end_time": 40})
    Path("heave.in").write_text(sim.case)
    command("heave.in", "--out", "run")
    sim.advance()
    steps = sim.steps
    assert sim.time < 40 and steps == platesim.load("run")["viscous"].summary["steps"]
    sim.advance()
    assert sim.steps == steps
    sim.advance(until=sim.time + 1)
    assert sim.steps > steps


def test_the_history_is_neither_copied_by_a_reading_nor_changed_by_one():
    sim = small(HEAVE, "viscous")
    sim.step(400)
    with pytest.raises(ValueError, match="read-only"):
        sim.forces["lift"][0] = 0
    sim.step()
    size = sum(column.nbytes for column in sim.forces.values())
    tracemalloc.start()
    sim.step()
    assert len(sim.forces["lift"]) == 402
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < size / 5


@pytest.mark.parametrize(
    "call",
    [
        lambda sim: sim.advance(float("nan")),
        lambda sim: sim.advance(float("inf")),
        lambda sim: sim.advance("soon"),
        lambda sim: sim.step(-1),
        lambda sim: sim.step(0.5),
        lambda sim: sim.velocity_at([1, 2, 3]),
        lambda sim: sim.velocity_at([[1, 2], [3]]),
        lambda sim: sim.velocity_at([np.nan, 0]),
    ],
)
def test_a_bad_argument_is_refused_and_does_no_harm(call):
    sim = small(HEAVE, "inviscid")
    with pytest.raises(platesim.InputError):
        call(sim)
    sim.step()
    assert len(sim.forces["time"]) == 1


def test_the_plate_is_in_the_tunnel_frame_and_in_degrees():
    motion = {"kind": "formula", "y": "t^2", "angle": "30 * t", "pivot": 0.25, "stream": 2}
    sim = small({"motion": motion, "run": {"end_time": 1}}, "inviscid")
    sim.advance(0.1)
    assert np.hstack(sim.plate) == pytest.approx([0, 0.01, 0, 0.2, 3, 30])
    assert np.hstack(sim.stream) == pytest.approx([2, 0, 0.2, 0])


def test_states_compare_by_value():
    sim = small(HEAVE, "inviscid")
    before = sim.plate, sim.stream
    assert before == (sim.plate, sim.stream)
    sim.step()
    assert sim.plate != before[0] and sim.stream != before[1] and sim.plate != "plate"


def test_a_table_prints_briefly_and_names_its_columns_when_one_is_missed():
    sim = small(HEAVE, "viscous")
    sim.step(200)
    assert isinstance(sim.forces, dict) and sim.forces.get("drag") is None
    assert len(repr(sim.forces)) < 400 and "200 rows: time, normal_force" in repr(sim.forces)
    with pytest.raises(KeyError, match="'drag'; the columns are time, .*thrust"):
        sim.forces["drag"]


def test_looking_at_the_flow_leaves_it_alone(model):
    watched, unwatched = small(HEAVE, model), small(HEAVE, model)
    for _ in range(10):
        assert watched.fields() and watched.pressure_jump()
        assert watched.cycle_means is None and watched.cycles["lift"].size == 0
        assert watched.velocity_at(np.zeros((0, 2))).shape == (0, 2)
        assert watched.pressure_at(np.ones((3, 4, 2))).shape == (3, 4)
        watched.step()
    assert watched.velocity_at([-20, 5]) == pytest.approx([1, 0], abs=0.01)
    unwatched.step(10)
    assert_same_bits(watched.forces, unwatched.forces)


@pytest.mark.filterwarnings("ignore::platesim.ResultWarning")
def test_a_diverged_run_raises_the_commands_message_and_keeps_its_history(command, tmp_path):
    settings = {**SMALL, "viscous.reynolds": 1e5, "viscous.dt": 1, "run.end_time": 500}
    (tmp_path / "case.in").write_text(platesim.examples()["translation"])
    sim = platesim.Simulation("case.in", "viscous", settings)
    with pytest.raises(platesim.SimulationError, match="diverged") as raised:
        sim.advance()
    assert str(raised.value) in command("case.in", "run.model=viscous", *flags(settings), status=1)
    for call in (sim.step, sim.copy):
        with pytest.raises(platesim.SimulationError, match="diverged"):
            call()
    assert sim.forces["time"][-1] == sim.time > 0
    assert np.isfinite(sim.forces["lift"]).all()


@pytest.mark.filterwarnings("ignore::platesim.ResultWarning")
def test_a_runaway_plate_raises_and_keeps_its_history():
    sim = small({"motion": {"kind": "fixed"}, "body": {"free": "y", "mass": 1}}, "inviscid")
    sim.push("y", 5000)
    with pytest.raises(platesim.SimulationError, match="run away"):
        sim.advance()
    assert sim.forces["velocity_y"][-1] > 20


def test_threads_run_simulations_side_by_side(model):
    def run(strouhal):
        sim = small(HEAVE, model, {"motion.strouhal": strouhal})
        sim.step(60)
        return sim.forces

    strouhals = [0.1, 0.15, 0.2, 0.25]
    with ThreadPoolExecutor(4) as pool:
        for strouhal, forces in zip(strouhals, pool.map(run, strouhals)):
            assert_same_bits(forces, run(strouhal))


def test_threads_may_share_one_simulation(model):
    shared, alone = small(HEAVE, model), small(HEAVE, model)

    def work(_):
        for _ in range(10):
            shared.step(2)
            assert (np.diff(shared.forces["time"]) > 0).all()
        twin = shared.copy()
        assert twin.forces["time"][-1] == twin.time

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    alone.step(80)
    assert_same_bits(shared.forces, alone.forces)


def test_another_thread_runs_during_a_call_and_ctrl_c_ends_it():
    sim = small(HEAVE, "viscous")

    def interrupt():
        while sim.time == 0:
            pass
        signal.raise_signal(signal.SIGINT)

    # A shell starts a background job with SIGINT ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        sim.step(100_000)
    signal.signal(signal.SIGINT, previous)

    sim.step()
    steps = len(sim.forces["time"])
    assert steps < 100_000
    unbroken = small(HEAVE, "viscous")
    unbroken.step(steps)
    assert_same_bits(sim.forces, unbroken.forces)
