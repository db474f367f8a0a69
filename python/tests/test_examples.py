"""The three examples, on a small grid."""

import runpy
from pathlib import Path
from types import SimpleNamespace

from gymnasium.utils.env_checker import check_env

SMALL = {"viscous.plate_cells": 16, "viscous.reynolds": 200}


def example(name):
    return SimpleNamespace(**runpy.run_path(Path(__file__).parents[1] / f"examples/{name}.py"))


def test_the_optimiser_finds_a_more_efficient_stroke():
    stroke, settings = example("efficient_stroke"), {**SMALL, "run.end_time": 3}
    assert 1 > stroke.main(settings, runs=6) > max(0, stroke.efficiency([10, -90], settings))


def test_feedback_holds_the_lift_through_a_gust():
    held, steered = example("hold_lift").main(SMALL)
    assert steered < held / 5


def test_the_environment_passes_gymnasiums_checker_and_rewards_flapping():
    flapping = example("flapping_env")
    env = flapping.Flapping(SMALL, actions=50)
    check_env(env, skip_render_check=True)
    resting, beating = flapping.main(env)
    assert beating > resting
