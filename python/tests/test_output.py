"""Pictures, and the folders that a simulation writes."""

import json
import pickle
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import HEAVE, SPRUNG, TANDEM, assert_same_bits, small

import platesim

pytestmark = pytest.mark.filterwarnings("ignore::platesim.ResultWarning")

EXTRAS = {"output.probes": [[3, 0]], "units": {"chord": 0.1, "speed": 0.5, "density": 1000}}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.mark.parametrize("case", [HEAVE, TANDEM], ids=["heave", "tandem"])
def test_the_tables_written_are_the_commands(command, model, case):
    sim = small(case, model, {**EXTRAS, "run.end_time": 1, "output.snapshots": 3})
    Path("case.in").write_text(sim.case)
    command("case.in", "--out", "command")
    sim.advance(0.5)
    sim = pickle.loads(pickle.dumps(sim))
    sim.advance()
    sim.write("python")
    tables = [path.relative_to("command") for path in Path("command").rglob("*.csv")]
    assert {"forces_si.csv", "probes.csv", "cycles.csv"} < {table.name for table in tables}
    for table in tables:
        assert ("python" / table).read_text() == ("command" / table).read_text(), table
    loaded = platesim.load("python")[model]
    assert loaded.cycle_means == sim.cycle_means
    assert_same_bits(loaded.probes, sim.probes)
    assert_same_bits(loaded.forces_si, sim.forces_si)


def test_a_steered_run_gets_a_report_and_can_be_compared(command):
    sim = small(SPRUNG, "inviscid")
    sim.accelerate("y", 1)
    sim.step(30)
    sim.write(Path("out/steered"))
    summary = json.loads(Path("out/steered/summary.json").read_text())
    assert summary["models"]["inviscid"]["seconds"] > 0
    command("plot", "out/steered")
    assert "<img" in Path("out/steered/report.html").read_text()
    assert "normal" in command("compare", "out/steered", "out/steered/inviscid/forces.csv")
    run = platesim.load("out/steered")
    assert run.status == "done"
    assert_same_bits(run["inviscid"].forces, sim.forces)


def test_writing_replaces_a_run_only_when_told_to_and_nothing_else():
    sim = small(HEAVE, "inviscid")
    with pytest.raises(platesim.InputError, match="no step"):
        sim.write("run")
    sim.step(3)
    sim.write("run")
    Path("run/notes.txt").write_text("mine")
    other = small(SPRUNG, "viscous")
    other.step(2)
    with pytest.raises(platesim.InputError, match="overwrite=True"):
        other.write("run")
    other.write("run", overwrite=True)
    assert list(platesim.load("run")) == ["viscous"] and Path("run/notes.txt").exists()


def test_a_missing_table_says_what_the_case_lacks():
    sim = small(HEAVE, "inviscid")
    assert sim.probes == sim.forces_si == {}
    with pytest.raises(KeyError, match="output.probes"):
        sim.probes["u1"]
    with pytest.raises(KeyError, match=r"\[units\]"):
        sim.forces_si["lift"]


def circulation_drawn(ax):
    [mesh] = ax.collections
    centres = np.asarray(mesh.get_coordinates())
    areas = np.prod([np.linalg.norm(np.gradient(centres, axis=i), axis=-1) for i in (0, 1)], axis=0)
    return centres[..., 0], np.reshape(mesh.get_array(), areas.shape) * areas


def test_a_plot_shows_the_starting_vortex_downstream_of_the_plate(command, model):
    wing = {"motion": {"kind": "fixed", "angle": -15}, "run": {"end_time": 2}}
    sim = small(wing, model, {"inviscid.shedding": "right", "output.snapshots": 1})
    sim.advance()
    _, given = plt.subplots()
    assert sim.plot(given) is given
    [line] = given.lines
    assert line.get_xydata()[[0, -1]] == pytest.approx(sim.plate.points[[0, -1]])
    x, circulation = circulation_drawn(given)
    # By Kelvin's theorem the wake holds what the plate lacks; lift is about U times that.
    wake = circulation[x > 0.75].sum()
    assert wake == pytest.approx(sim.forces["lift"][-1], rel=0.4)
    assert 1.2 < (x * circulation)[x > 0.75].sum() / wake < 2.5 < given.get_xlim()[1]

    Path("wing.in").write_text(sim.case)
    command("wing.in", "--out", "run")
    loaded = platesim.load("run")[model].snapshots[-1].plot()
    assert loaded.lines[0].get_xydata() == pytest.approx(line.get_xydata(), abs=1e-5)
    x, circulation = circulation_drawn(loaded)
    assert circulation[x > 0.75].sum() == pytest.approx(wake, rel=0.01)


def test_a_plot_has_every_plate_even_before_the_first_step(model):
    sim = small(TANDEM, model)
    ax = sim.plot(limit=3, colorbar=False)
    ax.figure.savefig("start.png")
    assert [line.get_xydata()[-1, 0] for line in ax.lines] == pytest.approx([1, 2.25])
    assert ax.collections[0].get_clim() == (-3, 3)


def test_a_snapshot_of_format_1_is_drawn_in_the_still_fluids_frame():
    run = platesim.load(Path(__file__).parent / "format-1/heave_strouhal=0.2")
    ax = run["inviscid"].snapshots[0].plot()
    assert "still fluid" in ax.get_xlabel()
    assert np.ptp(ax.lines[0].get_xdata()) == pytest.approx(1)


def test_only_plots_need_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        small(HEAVE, "inviscid").plot()
