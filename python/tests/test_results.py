"""Python against the command, and `load` on what the command wrote."""

import json
import shutil
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from support import INPUT, SMALL, SPRUNG, assert_same_bits, flags, small

import platesim

FORMAT_1 = Path(__file__).parent / "format-1"
PROBES = [[1, 0], [-1, 0.5]]
SETTINGS = {
    "run.end_time": 2,
    "inviscid.shedding": "right",
    "output.snapshots": 2,
    "output.probes": "(1, 0) (-1, 0.5)",
}


@pytest.fixture(scope="module")
def run(command, tmp_path_factory):
    out = tmp_path_factory.mktemp("heave") / "run"
    command(INPUT / "heave.in", *flags({**SMALL, **SETTINGS}), "--out", out)
    return platesim.load(out)


@pytest.fixture
def old_run(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "old") / "heave_strouhal=0.2"


def test_every_result_is_the_commands(run, model):
    sim, written = small("heave", model, SETTINGS), run[model]
    sim.advance()
    # Through another reader than platesim's own.
    table = np.genfromtxt(written.path / "forces.csv", delimiter=",", names=True)
    assert_same_bits(sim.forces, {name: table[name] for name in table.dtype.names})
    assert_same_bits(sim.forces, written.forces)
    np.testing.assert_equal(sim.cycles, written.cycles)
    assert sim.cycle_means == written.cycle_means
    assert sim.cycle_means["period"] == 1

    probes = [[written.probes[f"{part}{i}"][-1] for part in "uv"] for i in (1, 2)]
    assert np.array_equal(sim.velocity_at(PROBES), probes)
    for name, values in sim.pressure_jump().items():
        assert np.array_equal(values, written.pressure_jump[name][-len(values) :])

    assert [snapshot.time for snapshot in written.snapshots] == pytest.approx([1, 2])
    for name, values in sim.fields().items():
        stored = written.snapshots[-1][name]
        assert np.array_equal(values.astype(np.float32), stored[..., : values.shape[-1]]), name


def test_a_free_plates_forces_are_the_commands(command, model):
    sim = small(SPRUNG, model)
    Path("sprung.in").write_text(sim.case)
    command("sprung.in", "--out", "run")
    sim.advance()
    assert_same_bits(sim.forces, platesim.load("run")[model].forces)


def test_a_run_has_its_models_its_summary_and_its_case(run):
    assert list(run) == ["viscous", "inviscid"]
    assert run.summary == json.loads((run.path / "summary.json").read_text())
    assert run.status == "done" and "kind = heave" in run.case
    assert run["viscous"].forces_si == {}


def test_a_sweep_has_its_table_and_its_runs(command):
    settings = {"run.model": "inviscid", "run.end_time": 0.05, "inviscid.shedding": "both,right"}
    command("sweep", INPUT / "heave.in", "motion.kc=1,2", *flags(settings), "--out", "sweep")
    sweep = platesim.load("sweep")
    assert list(sweep) == list(sweep.table["run"]) and len(sweep) == 4
    assert np.isnan(sweep.table["relative_l1_error"]).all()
    for row, run in enumerate(sweep.values()):
        assert f"kc = {sweep.table['motion.kc'][row]:g}\n" in run.case
        assert f"shedding = {sweep.table['inviscid.shedding'][row]}\n" in run.case


def test_a_sweep_says_with_bools_which_runs_have_settled(command):
    settings = {"run.model": "viscous", "run.end_time": "0.1,1,8", "output.snapshots": 0}
    command("sweep", INPUT / "heave.in", *flags({**SMALL, **settings}), "--out", "sweep")
    table = platesim.load("sweep").table
    settled = table["viscous_settled"]
    assert list(table["run.end_time"][settled]) == [8]


def test_format_1_opens(old_run):
    sweep = platesim.load(old_run.parent)
    assert list(sweep.table["motion.strouhal"]) == [0.2, 0.3]
    assert list(sweep) == [old_run.name], "the other run's folder is gone"
    run = sweep[old_run.name]
    results = run["inviscid"]
    assert run.summary["format_version"] == 1
    table = np.loadtxt(results.path / "forces.csv", delimiter=",", skiprows=1)
    assert np.array_equal(np.transpose(list(results.forces.values())), table)
    assert (results.cycle_means, results.cycles) == (None, {})
    assert results.snapshots[0]["left_sheet"].shape[1] == 2


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_a_newer_format_is_refused(old_run):
    [snapshot] = platesim.load(old_run)["inviscid"].snapshots
    with h5py.File(snapshot.path, "r+") as file:
        file.attrs["format_version"] = 99
    edit(old_run / "summary.json", '"format_version": 1', '"format_version": 99')
    edit(old_run.parent / "sweep.csv", ",1\n", ",99\n")
    with pytest.raises(platesim.InputError, match="newer platesim"):
        dict(snapshot)
    for folder in (old_run, old_run.parent):
        with pytest.raises(platesim.InputError, match="newer platesim"):
            platesim.load(folder)


def test_a_run_in_progress_gives_a_warning_and_its_whole_rows(old_run):
    whole = platesim.load(old_run)["inviscid"].forces
    edit(old_run / "summary.json", '"done"', '"running"')
    with (old_run / "inviscid/forces.csv").open("a") as table:
        table.write("0.03,1.")
    with pytest.warns(platesim.ResultWarning, match="running"):
        assert_same_bits(platesim.load(old_run)["inviscid"].forces, whole)


def test_a_wrong_folder_or_a_damaged_file_is_named(old_run):
    with pytest.raises(platesim.InputError, match="nowhere is not a folder"):
        platesim.load("nowhere")
    with pytest.raises(platesim.InputError, match=f"did you mean {old_run}"):
        platesim.load(old_run / "inviscid")
    results = platesim.load(old_run)["inviscid"]
    edit(results.path / "forces.csv", "\n0.01,", "\nlost,")
    with pytest.raises(platesim.InputError, match=r"forces\.csv:3"):
        dict(results.forces)
    results.snapshots[0].path.write_text("lost")
    with pytest.raises(platesim.InputError, match="snapshot-"):
        dict(results.snapshots[0])


def test_only_snapshots_need_h5py(old_run, monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    results = platesim.load(old_run)["inviscid"]
    assert results.forces
    with pytest.raises(ImportError, match="pip install h5py"):
        dict(results.snapshots[0])
