"""What is installed."""

import subprocess
from importlib import metadata
from pathlib import Path

import platesim


def test_the_package_has_the_commands_version(command):
    assert metadata.version("platesim") == platesim.__version__
    assert f"platesim {platesim.__version__}" in command("--version")


def test_the_package_is_typed_and_links_neither_mpi_nor_hdf5():
    folder = Path(platesim.__file__).parent
    assert (folder / "py.typed").is_file() and (folder / "_core.pyi").is_file()
    linked = subprocess.check_output(["ldd", folder / "_core.abi3.so"], text=True)
    assert "libc." in linked
    assert not any(name in linked for name in ("libmpi", "libhdf5", "libpython"))
