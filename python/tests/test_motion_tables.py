"""Motions given as arrays, and cases that carry their tables."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import INPUT, assert_same_bits, small

import platesim

TIME = np.linspace(0, 2, 41)
COLUMNS = {"time": TIME, "y": 0.2 * np.sin(np.pi * TIME), "angle": -15 * np.cos(np.pi * TIME)}


def driven(table, settings=None):
    case = {"motion": {"kind": "table", "table": table, "stream": 1}}
    return stepped(small(case, "inviscid", settings))


def stepped(sim):
    sim.step(5)
    return sim


@pytest.fixture
def from_file():
    pd.DataFrame(COLUMNS).to_csv("stroke.csv", index=False)
    case = {"motion": {"kind": "table", "file": "stroke.csv", "stream": 1}}
    return stepped(small(case, "inviscid"))


@pytest.mark.parametrize(
    "table",
    [
        COLUMNS,
        {name: list(values) for name, values in COLUMNS.items()},
        {**COLUMNS, "x": 0},
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).set_index("time"),
        pd.DataFrame(COLUMNS).to_records(index=False),
    ],
)
def test_arrays_give_the_forces_of_a_file(from_file, table):
    assert_same_bits(driven(table).forces, from_file.forces)


def test_rows_without_names_are_named_by_motion_columns(from_file):
    rows = np.transpose(list(COLUMNS.values()))
    assert_same_bits(driven(rows, {"motion.columns": list(COLUMNS)}).forces, from_file.forces)


def test_a_columns_name_may_give_its_unit(from_file):
    table = {"time (ms)": 200 * TIME, "y (mm)": 100 * COLUMNS["y"], "angle": COLUMNS["angle"]}
    sim = driven(table, {"units": {"chord": "10 cm", "speed": 0.5}})
    assert sim.forces["lift"] == pytest.approx(from_file.forces["lift"], rel=1e-9)


def test_arrays_in_the_settings_replace_a_cases_file(from_file):
    case = "[motion]\nkind = table\nfile = nowhere.csv\nstream = 1"
    sim = stepped(small(case, "inviscid", {"motion.table": COLUMNS}))
    assert_same_bits(sim.forces, from_file.forces)


def with_gap(row):
    return {**COLUMNS, "y": np.where(np.arange(len(TIME)) == row, np.nan, COLUMNS["y"])}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (with_gap(0), "motion.table:2"),
        (with_gap(7), "motion.table:9"),
        (with_gap(40), "motion.table:42"),
        ({**COLUMNS, "y": np.ma.masked_greater(COLUMNS["y"], 0.1)}, "motion.table:6"),
        ({**COLUMNS, "time": TIME[::-1]}, "^motion.table:3: the time goes backwards"),
        ({**COLUMNS, "y": TIME[1:]}, "time has 41, y has 40"),
        ({**COLUMNS, "y": np.zeros((41, 2))}, "one dimension"),
        ({**COLUMNS, "y": 1j * TIME}, "complex"),
        ({**COLUMNS, "time": pd.to_timedelta(TIME, "s")}, "dates or durations"),
        ({"time": TIME, "pitch": TIME}, "pitch"),
        ({"time": TIME[:3], "y": TIME[:3]}, "too short"),
        ({}, "there are none"),
        (TIME, "a dict of columns"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(table, message):
    with pytest.raises(platesim.InputError, match=message):
        driven(table)


def test_arrays_draw_the_warnings_of_a_file():
    with pytest.warns(platesim.ResultWarning, match="radians"):
        driven({**COLUMNS, "angle": np.radians(COLUMNS["angle"])})


def test_a_resolved_case_is_the_same_motion_in_any_folder(command):
    Path("motion.csv").write_text("time,y\n0,0\n5,1\n10,0\n15,1\n")
    command(INPUT / "table.in", "run.model=inviscid", "run.end_time=0.05", "--out", "run")
    for sim in (driven(COLUMNS), stepped(platesim.Simulation("table", "inviscid"))):
        assert_same_bits(stepped(platesim.Simulation(sim.case)).forces, sim.forces)
    loaded = stepped(platesim.Simulation(platesim.load("run").case))
    assert_same_bits(loaded.forces, sim.forces)
