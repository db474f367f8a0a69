import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def command():
    """Runs the real binary, on one rank."""
    binary = Path(os.environ.get("PLATESIM", ROOT / "target/release/platesim")).absolute()

    def run(*arguments, status=0):
        done = subprocess.run(
            [binary, *map(str, arguments)], capture_output=True, text=True, check=False, timeout=300
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


@pytest.fixture(params=["viscous", "inviscid"])
def model(request):
    return request.param


@pytest.fixture(autouse=True)
def away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
