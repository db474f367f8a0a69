"""The ways to give a case, and what is said of a bad one."""

import os
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest
from support import HEAVE, INPUT, SMALL, STILL, assert_same_bits, small

import platesim


def test_a_file_its_text_its_name_and_a_dict_are_one_case(model):
    path = INPUT / "heave.in"
    cases = [path, str(path), path.read_text(), "heave", HEAVE, small("heave", model).case]
    sims = [small(case, model) for case in cases]
    for sim in sims:
        sim.step(5)
        assert_same_bits(sim.forces, sims[0].forces)


@pytest.mark.filterwarnings("ignore::platesim.ResultWarning")
@pytest.mark.parametrize("name", platesim.examples())
def test_every_example_runs_in_any_folder(name):
    sim = platesim.Simulation(name, "inviscid")
    sim.step(3)
    assert np.isfinite(sim.forces["lift"]).all()


def test_the_model_is_the_arguments_or_else_the_cases():
    inviscid = {**HEAVE, "run": {"model": "inviscid"}}
    assert small(HEAVE, None).model == "viscous"
    assert small(inviscid, None).model == "inviscid"
    assert small(inviscid, "viscous").model == "viscous"


def test_python_values_are_spelt_as_a_case_file_would():
    table = Path("a #1; b.csv")
    table.write_text((INPUT / "stroke.csv").read_text())
    case = {
        "motion": {"kind": "table", "file": table, "periodic": np.True_, "stream": 0.1 + 0.2},
        "body": {"free": ("y", "angle"), "mass": np.float32(1.5)},
        "output": {"probes": np.array([[1, 0], [2, 0.5]])},
    }
    text = small(case, "inviscid", {"inviscid": {"plate_nodes": np.int64(44)}}).case
    lines = ["periodic = on", "stream = 0.30000000000000004", "free = y angle", "mass = 1.5"]
    for line in [*lines, "probes = (1, 0) (2, 0.5)", "plate_nodes = 44"]:
        assert line in text


def test_a_bad_case_raises_the_commands_message(command):
    Path("bad.in").write_text("[motion]\nkind = heave\nstrouhal = fast\nkcc = 1\n")
    with pytest.raises(ValueError, match="kcc") as raised:
        platesim.Simulation("bad.in", settings={"viscous.reynolds": -1})
    assert raised.type is platesim.InputError
    printed = command("bad.in", "viscous.reynolds=-1", status=2)
    assert str(raised.value) in printed.replace("command line: ", "settings: ")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["haeve"], "did you mean `heave`"),
        (["heave.in"], "the case file heave.in"),
        ([3], "a case is"),
        ([{}], "needs a kind"),
        ([{"motion": {"kind": "heave", "strouhal": 0.2, "kc": float("nan")}}], "^motion.kc"),
        ([HEAVE, "both"], "'viscous' or 'inviscid'"),
        ([HEAVE, None, ["motion.kc=2"]], "settings is a dict"),
        ([HEAVE, None, {"motion.kc": None}], "motion.kc: expected"),
        ([HEAVE, None, {"motion.kc": [1, 2]}], "motion.kc"),
        ([HEAVE, None, {"viscous.renolds": 10}], "reynolds"),
        (["heave", None, {"motion.kc": -1}], "^settings: motion.kc"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(platesim.InputError, match=message):
        platesim.Simulation(*arguments)


def test_a_doubt_about_the_case_is_a_warning_given_once():
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        sim = platesim.Simulation(HEAVE, settings={**SMALL, "viscous.reynolds": 5000})
        sim.step()
        sim.copy().step()
        small(HEAVE, "inviscid", {"viscous.reynolds": 5000})
    assert [str(warning.message) for warning in given] == sim.warnings
    [warning] = given
    assert "too few" in str(warning.message)
    assert (warning.category, warning.filename) == (platesim.ResultWarning, __file__)


def test_a_doubt_whose_figures_grow_is_given_once():
    sim = small(STILL, "inviscid")
    sim.accelerate("y", 100)
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        latest = set()
        for _ in range(30):
            sim.step()
            latest.update(sim.warnings)
    assert len(latest) > 1
    [warning] = given
    assert "too coarse" in str(warning.message)
    assert warning.filename == __file__


def test_a_plate_at_rest_is_doubted_only_if_nothing_steers_it():
    sim = small(STILL, "inviscid")
    with pytest.warns(platesim.ResultWarning, match="never moves"):
        sim.step()


def test_a_case_too_large_for_memory_raises_instead_of_aborting():
    script = """
import platesim, resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
platesim.Simulation("heave", settings={"viscous.plate_cells": 2048})
"""
    # Each of NumPy's threads would take some of the address space.
    one_thread = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script], env=one_thread, capture_output=True, text=True, check=False
    )
    assert "SimulationError: the case needs" in done.stderr
