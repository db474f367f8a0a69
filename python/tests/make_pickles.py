"""Pickles small simulations with the installed package, each with the rows that follow from it.

The bytes of Rust's `Simulation::save` go beside each pickle, for tests/library/state.rs.

    python make_pickles.py format-N

Run it once for each new format. The folder of a released format is never made again.
"""

import pickle
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np

import platesim

TINY = {
    "run.end_time": 1,
    "viscous": {"reynolds": 100, "plate_cells": 8, "domain": 4, "dt": 0.01},
    "inviscid": {"plate_nodes": 20, "dt": 0.01},
}
HEAVING = {"kind": "formula", "y": "0.2 * sin(pi * t)", "pivot": 0, "stream": 1}
SPRUNG = {"free": "angle", "mass": 0.5, "stiffness_angle": 4}
STEPS_BEFORE, STEPS_AFTER, ROWS_KEPT = 40, 8, 10


def cases(table):
    yield "prescribed", {"motion": {"kind": "heave_pitch", "strouhal": 0.2, "kc": 1, "phase": 1}}
    yield "free", {"motion": HEAVING, "body": SPRUNG, "inviscid": {"physics": "fitted"}}
    yield "steered", {"motion": HEAVING, "body": SPRUNG}
    yield "table", {"motion": {"kind": "table", "file": table, "stream": 1}}
    yield (
        "slanted",
        {
            "motion": {"kind": "fixed", "angle": -5, "stream_y": 0.25},
            "units": {"chord": 0.1, "speed": 0.5, "density": 1000},
            "output": {"probes": [[1, 0]]},
        },
    )
    if hasattr(platesim.Simulation, "plates"):
        rear = {"kind": "fixed", "x": 2, "angle": -5, "pivot": 0}
        fin = {"mass": 0.5, "bending": 0.5, "modes": 4}
        yield "two_plates", {"motion": HEAVING, "motion.rear": rear, "body.rear": fin}


def make(name, case, model, folder):
    sim = platesim.Simulation(case, model, TINY)
    sim.step(STEPS_BEFORE // 2)
    if name == "steered":
        sim.push("angle", 0.1)
        sim.accelerate("y", -1)
    sim.step(STEPS_BEFORE // 2)
    stem = folder / f"{name}-{model}"
    stem.with_suffix(".pickle").write_bytes(pickle.dumps((sim, sim.plate, sim.stream), protocol=4))
    stem.with_suffix(".saved").write_bytes(sim._engine.save()[0])
    sim.step(STEPS_AFTER)
    rows = np.transpose(list(sim.forces.values()))[-ROWS_KEPT:]
    header = ",".join(sim.forces)
    np.savetxt(stem.with_suffix(".csv"), rows, "%.17g", ",", header=header, comments="")


if __name__ == "__main__":
    warnings.simplefilter("ignore", platesim.ResultWarning)
    folder = Path(sys.argv[1])
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "stroke.csv")
        table.write_text("time,y,angle_deg\n0,0,0\n0.5,0.1,-5\n1,0.3,0\n1.5,0.2,8\n2,0,4\n")
        for name, case in cases(table):
            for model in ("viscous", "inviscid"):
                make(name, case, model, folder)
