"""The examples on a small grid, and the scripts in the manual."""

import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest
from gymnasium.utils.env_checker import check_env
from support import INPUT, flags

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


@pytest.mark.filterwarnings("ignore::platesim.ResultWarning")
def test_a_fin_is_most_efficient_between_limp_and_rigid():
    settings = {"viscous.plate_cells": 12, "viscous.domain": 8, "run.end_time": 4}
    best = example("fin_stiffness").main({**settings, "viscous.wake": 1}, [0.2, 1, 30], "fin.png")
    assert 0.5 < best < 5
    assert Path("fin.png").read_bytes().startswith(b"\x89PNG")


def test_the_manuals_scripts_run(command):
    command(INPUT / "heave.in", "run.end_time=0.1", *flags(SMALL))
    page = (INPUT.parent / "docs/python.md").read_text()
    scripts = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    Path("manual.py").write_text("\n".join(scripts))
    names = runpy.run_path("manual.py")
    assert names["sim"].time == pytest.approx(1, abs=0.01)
    assert names["plate"].angle == pytest.approx(-5, abs=0.3)
    assert names["vorticity"].ndim == 2
