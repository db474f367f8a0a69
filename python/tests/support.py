"""Small cases, and exact comparisons."""

from pathlib import Path

import platesim

INPUT = Path(__file__).parents[2] / "input"
SMALL = {"viscous.plate_cells": 16, "viscous.reynolds": 100, "inviscid.plate_nodes": 30}
HEAVE = {"motion": {"kind": "heave", "strouhal": 0.2, "kc": 1}}
STILL = {"motion": {"kind": "fixed", "stream": 0}}
SPRUNG = {
    "run": {"end_time": 0.5},
    "motion": {"kind": "formula", "y": "0.2 * sin(pi * t)", "pivot": 0, "stream": 1},
    "body": {"free": "angle", "mass": 0.5, "stiffness_angle": 4},
}
TANDEM = {
    "run": {"end_time": 2},
    "motion": {"kind": "formula", "y": "0.1 * sin(2 * pi * t)", "pivot": 0, "stream": 1},
    "motion.rear": {"kind": "fixed", "x": 1.5, "pivot": 0, "chord": 0.75},
    "body.rear": {"mass": 0.5, "bending": 0.2, "modes": 4},
    "viscous": {"domain": 6},
    "inviscid": {"dt": 0.02},
}


def small(case, model, settings=None):
    return platesim.Simulation(case, model, {**SMALL, **(settings or {})})


def flags(settings):
    return [f"{name}={value}" for name, value in settings.items()]


def assert_same_bits(table, other):
    assert list(table) == list(other)
    for name in table:
        assert table[name].size > 0
        assert table[name].tobytes() == other[name].tobytes(), name
