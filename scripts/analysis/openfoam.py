"""A pimpleFoam case for a plate started impulsively normal to itself, on a given grid.

The plate is a baffle of zero thickness at rest in a unit stream towards -y.
"""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

Face = tuple[int, int, int, int]

SCHEMES = """
ddtSchemes { default backward; }
gradSchemes { default Gauss linear; }
divSchemes
{
    default none;
    div(phi,U) Gauss linearUpwind grad(U);
    div((nuEff*dev2(T(grad(U))))) Gauss linear;
}
laplacianSchemes { default Gauss linear orthogonal; }
interpolationSchemes { default linear; }
snGradSchemes { default orthogonal; }
"""

SOLUTION = """
solvers
{
    p { solver GAMG; smoother DICGaussSeidel; tolerance 1e-6; relTol 0.05; }
    pFinal { $p; relTol 0; }
    "U.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-6; relTol 0; }
}
PIMPLE { nOuterCorrectors 1; nCorrectors 2; nNonOrthogonalCorrectors 0; consistent yes; }
"""

VELOCITY = """
dimensions [0 1 -1 0 0 0 0];
internalField uniform (0 -1 0);
boundaryField
{
    inlet { type fixedValue; value uniform (0 -1 0); }
    outlet { type zeroGradient; }
    sides { type slip; }
    plate { type noSlip; }
    span { type empty; }
}
"""

PRESSURE = """
dimensions [0 2 -2 0 0 0 0];
internalField uniform 0;
boundaryField
{
    "(inlet|sides|plate)" { type zeroGradient; }
    outlet { type fixedValue; value uniform 0; }
    span { type empty; }
}
"""


@dataclass
class Grid:
    """The cell faces, symmetric about the plate on y = 0 between x = -1/2 and 1/2."""

    x: list[float]
    y: list[float]

    def plate_columns(self) -> list[int]:
        return [i for i in range(len(self.x) - 1) if abs(self.x[i] + self.x[i + 1]) < 1]

    def cell(self, i: int, j: int) -> int:
        return j * (len(self.x) - 1) + i

    def point(self, i: int, j: int, k: int) -> int:
        return (k * len(self.y) + j) * len(self.x) + i

    def face(self, *corners: tuple[int, int, int]) -> Face:
        a, b, c, d = (self.point(*corner) for corner in corners)
        return a, b, c, d

    def x_face(self, i: int, j: int) -> Face:
        return self.face((i, j, 0), (i, j + 1, 0), (i, j + 1, 1), (i, j, 1))

    def y_face(self, i: int, j: int) -> Face:
        return self.face((i, j, 0), (i, j, 1), (i + 1, j, 1), (i + 1, j, 0))

    def z_face(self, i: int, j: int, k: int) -> Face:
        return self.face((i, j, k), (i + 1, j, k), (i + 1, j + 1, k), (i, j + 1, k))


def flipped(face: Face) -> Face:
    return face[3], face[2], face[1], face[0]


def write(path: Path, kind: str, body: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n"
    path.write_text(header + body)


def write_list(path: Path, kind: str, items: list[str]) -> None:
    write(path, kind, f"{len(items)}\n(\n" + "\n".join(items) + "\n)\n")


def write_mesh(mesh: Path, grid: Grid) -> None:
    nx, ny = len(grid.x) - 1, len(grid.y) - 1
    plate, row = grid.plate_columns(), ny // 2
    cells = [(i, j) for j in range(ny) for i in range(nx)]
    faces: list[tuple[Face, int]] = []
    neighbours: list[int] = []
    for i, j in cells:
        if i + 1 < nx:
            faces.append((grid.x_face(i + 1, j), grid.cell(i, j)))
            neighbours.append(grid.cell(i + 1, j))
        if j + 1 < ny and not (j + 1 == row and i in plate):
            faces.append((grid.y_face(i, j + 1), grid.cell(i, j)))
            neighbours.append(grid.cell(i, j + 1))

    def tops(j: int, columns: list[int]) -> list[tuple[Face, int]]:
        return [(grid.y_face(i, j + 1), grid.cell(i, j)) for i in columns]

    def bottoms(j: int, columns: list[int]) -> list[tuple[Face, int]]:
        return [(flipped(grid.y_face(i, j)), grid.cell(i, j)) for i in columns]

    left = [(flipped(grid.x_face(0, j)), grid.cell(0, j)) for j in range(ny)]
    right = [(grid.x_face(nx, j), grid.cell(nx - 1, j)) for j in range(ny)]
    back = [(flipped(grid.z_face(i, j, 0)), grid.cell(i, j)) for i, j in cells]
    front = [(grid.z_face(i, j, 1), grid.cell(i, j)) for i, j in cells]
    boundary = []
    for name, kind, patch in [
        ("inlet", "patch", tops(ny - 1, list(range(nx)))),
        ("outlet", "patch", bottoms(0, list(range(nx)))),
        ("sides", "patch", left + right),
        ("plate", "wall", tops(row - 1, plate) + bottoms(row, plate)),
        ("span", "empty", back + front),
    ]:
        boundary.append(f"{name} {{ type {kind}; nFaces {len(patch)}; startFace {len(faces)}; }}")
        faces += patch

    points = [f"({x!r} {y!r} {z})" for z in (0, 1) for y in grid.y for x in grid.x]
    write_list(mesh / "points", "vectorField", points)
    write_list(mesh / "faces", "faceList", ["4({} {} {} {})".format(*face) for face, _ in faces])
    write_list(mesh / "owner", "labelList", [str(owner) for _, owner in faces])
    write_list(mesh / "neighbour", "labelList", [str(cell) for cell in neighbours])
    write_list(mesh / "boundary", "polyBoundaryMesh", boundary)


def normal_force(pressure_file: Path, grid: Grid) -> float:
    text = pressure_file.read_text()
    values = text[text.index("internalField") :].split("(", 1)[1].split(")", 1)[0].split()
    row = (len(grid.y) - 1) // 2
    return sum(
        (float(values[grid.cell(i, row - 1)]) - float(values[grid.cell(i, row)]))
        * (grid.x[i + 1] - grid.x[i])
        for i in grid.plate_columns()
    )


def run(
    case: Path, grid: Grid, reynolds: float, dt: float, times: list[float]
) -> tuple[float, list[float]] | None:
    """pimpleFoam's processor time, and its normal force at `times`, which are multiples of the
    first. None if it diverges."""
    write_mesh(case / "constant/polyMesh", grid)
    control = (
        f"application pimpleFoam; startFrom startTime; startTime 0; stopAt endTime;"
        f" endTime {times[-1]}; deltaT {dt}; writeControl timeStep;"
        f" writeInterval {round(times[0] / dt)}; writePrecision 8; runTimeModifiable no;"
    )
    for name, body in [
        ("system/controlDict", control),
        ("system/fvSchemes", SCHEMES),
        ("system/fvSolution", SOLUTION),
        ("constant/transportProperties", f"transportModel Newtonian; nu {1 / reynolds};"),
        ("constant/turbulenceProperties", "simulationType laminar;"),
    ]:
        write(case / name, "dictionary", body)
    write(case / "0/U", "volVectorField", VELOCITY)
    write(case / "0/p", "volScalarField", PRESSURE)

    environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ}
    command = ["pimpleFoam", "-case", str(case)]
    with (
        (case / "log").open("w") as log,
        subprocess.Popen(command, env=environment, stdout=log, stderr=log) as job,
    ):
        _, status, usage = os.wait4(job.pid, 0)
    if status != 0:
        if "Time = " not in (said := (case / "log").read_text()):
            raise SystemExit(f"pimpleFoam did not start:\n{said}")
        return None
    forces = [normal_force(case / f"{t:g}" / "p", grid) for t in times]
    return usage.ru_utime + usage.ru_stime, forces
