"""Compares what ParaView reads from a run's fields.xdmf files with the run's own files.

Usage: check-paraview.py DIR. See check-paraview.sh, which makes a run to check.
"""

import csv
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from numpy.typing import NDArray

# These have no type information.
h5py = import_module("h5py")
simple = import_module("paraview.simple")
vtk = import_module("vtkmodules.all")
to_numpy = import_module("vtkmodules.util.numpy_support").vtk_to_numpy

# Each reader, and the name of its property that takes the file.
READERS = {
    "XDMFReader": "FileNames",
    "Xdmf3ReaderS": "FileName",
    "Xdmf3ReaderT": "FileName",
}
# That of the cases in check-paraview.sh, whose plates all have unit chord.
STREAM = 1.0
Array = NDArray[np.float64]


def blocks_at(reader: Any, time: float) -> list[Any]:
    """The data sets that the reader gives at one time."""
    reader.UpdatePipeline(time)
    iterator = reader.GetClientSideObject().GetOutputDataObject(0).NewIterator()
    iterator.InitTraversal()
    blocks = []
    while not iterator.IsDoneWithTraversal():
        blocks.append(iterator.GetCurrentDataObject())
        iterator.GoToNextItem()
    return blocks


def points(block: Any) -> Array:
    return np.array(to_numpy(block.GetPoints().GetData())[:, :2], dtype=np.float64)


def edges_at(folder: Path, time: float) -> list[Array]:
    """Each plate's left and right edge, in the still fluid's frame, from its force table."""
    edges = []
    for forces in [folder / "forces.csv", *sorted(folder.glob("plates/*/forces.csv"))]:
        with forces.open() as file:
            text = next(
                row for row in csv.DictReader(file) if float(row["time"]) == time
            )
        row = {name: float(value) for name, value in text.items()}
        if "left_x" in row:
            tunnel = [
                [row[f"{side}_{axis}"] for axis in "xy"] for side in ["left", "right"]
            ]
            edges.append(np.array(tunnel) - [STREAM * time, 0.0])
        else:
            angle = np.radians(row["angle"])
            half = 0.5 * np.array([np.cos(angle), np.sin(angle)])
            edges.append(np.array([-half, half]) + [row["x"], row["y"]])
    return edges


def check_cells(flow: Any, snapshot: Any, edges: Array) -> None:
    rows, columns = snapshot["vorticity"].shape
    assert rows != columns, "a square grid would hide swapped axes"
    assert [length for length in flow.GetExtent() if length] == [columns, rows]
    assert_array_equal(points(flow), snapshot["nodes"][:].reshape(-1, 2))
    for name, shape in [("vorticity", [-1]), ("pressure", [-1]), ("velocity", [-1, 3])]:
        values = to_numpy(flow.GetCellData().GetArray(name))
        assert_array_equal(values, snapshot[name][:].reshape(shape))
    # Values and cells line up only if the strongest vorticity is at an edge. An immersed edge is
    # smoothed, so there it is in the vortex that the edge has just shed.
    reach = 0.15 if "grid_frame" in snapshot else 0.05
    cell = flow.GetCell(int(np.abs(snapshot["vorticity"][:]).argmax()))
    assert np.linalg.norm(edges - points(cell).mean(axis=0), axis=1).min() < reach
    # Probes and streamlines must be able to find a point's cell.
    row, column = rows // 3, columns // 4
    centre = snapshot["nodes"][row : row + 2, column : column + 2].mean(axis=(0, 1))
    source, probe = vtk.vtkPointSource(), vtk.vtkProbeFilter()
    source.SetCenter(*centre, 0.0)
    source.SetRadius(0.0)
    probe.SetInputConnection(source.GetOutputPort())
    probe.SetSourceData(flow)
    probe.Update()
    found = to_numpy(probe.GetOutput().GetPointData().GetArray("velocity"))[0]
    assert_array_equal(found, snapshot["velocity"][row, column])


def check_sheets(sheets: list[Any], snapshot: Any) -> None:
    plates = sorted(
        n.removesuffix("bound_sheet") for n in snapshot if n.endswith("bound_sheet")
    )
    names = [plate + side for plate in plates for side in ["left", "right", "bound"]]
    sides = [name for name in names if len(snapshot[f"{name}_sheet"])]
    for sheet, side in zip(sheets, sides, strict=True):
        assert sheet.GetNumberOfCells() == 1
        assert_array_equal(points(sheet.GetCell(0)), snapshot[f"{side}_sheet"])
        circulation = to_numpy(sheet.GetPointData().GetArray("circulation"))
        assert_array_equal(circulation, snapshot[f"{side}_circulation"])


def check(folder: Path, reader_name: str) -> None:
    index = str(folder.resolve() / "fields.xdmf")
    reader = getattr(simple, reader_name)(**{READERS[reader_name]: [index]})
    snapshots = [h5py.File(path) for path in sorted(folder.glob("snapshot-*.h5"))]
    times = [snapshot.attrs["time"] for snapshot in snapshots]
    assert_allclose(list(reader.TimestepValues), times, rtol=1e-12)
    for shown_at, time, snapshot in zip(reader.TimestepValues, times, snapshots):
        blocks, edges = (
            blocks_at(reader, shown_at),
            edges_at(folder, time),
        )
        (plate,) = [
            block
            for block in blocks
            if block.GetPointData().GetNumberOfArrays() == 0
            and block.GetCellData().GetNumberOfArrays() == 0
        ]
        lines = [points(plate.GetCell(i)) for i in range(plate.GetNumberOfCells())]
        assert_allclose(lines, snapshot["plates"], atol=1e-6)
        assert_allclose([line[[0, -1]] for line in lines], edges, atol=1e-6)
        blocks.remove(plate)
        if folder.name == "viscous":
            (flow,) = blocks
            check_cells(flow, snapshot, np.concatenate(edges))
        else:
            check_sheets(blocks, snapshot)
    print(f"{folder.name}, {reader_name}: {len(times)} snapshots agree")


def main(run: Path) -> None:
    folders = [forces.parent for forces in sorted(run.glob("*/forces.csv"))]
    assert folders, f"{run} holds no run"
    for folder in folders:
        for reader_name in READERS:
            check(folder, reader_name)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
