"""Single runs of platesim, each made once, and the motions of the study as cases of their own."""

import hashlib
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from histories import History, read_rows, read_run

ROOT = Path(__file__).resolve().parents[2]
Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Run:
    folder: Path
    model: str

    def history(self, column: str = "normal_force") -> History:
        return read_run(self.folder, self.model, column)

    def setting(self, key: str) -> float:
        """A number of its resolved case."""
        text = (self.folder / "case.in").read_text()
        return float(re.findall(rf"^{key} = (\S+)", text, re.MULTILINE)[0])

    def seconds(self) -> float:
        """Of processor time, from start to exit."""
        return float((self.folder / "seconds").read_text())


@dataclass(frozen=True)
class Runner:
    platesim: str
    out: Path

    def run(self, case: str, model: str, *settings: str) -> Run:
        """Runs the text of a case on one rank, unless `out` has that run already."""
        arguments = [f"run.model={model}", "output.snapshots=0", *settings]
        folder = self.out / hashlib.sha256(repr((case, arguments)).encode()).hexdigest()[:16]
        if not (folder / "seconds").exists():
            shutil.rmtree(folder, ignore_errors=True)
            self.out.mkdir(parents=True, exist_ok=True)
            file = folder.with_suffix(".in")
            file.write_text(case)
            command = [self.platesim, str(file), *arguments, "--out", str(folder), "--quiet"]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as job:
                said = job.stdout.read() if job.stdout else b""
                _, status, usage = os.wait4(job.pid, 0)
            if status != 0:
                raise SystemExit(f"{' '.join(command)} failed:\n{said.decode()}")
            (folder / "seconds").write_text(str(usage.ru_utime + usage.ru_stime))
        return Run(folder, model)


def motion_case(motion: str, end_time: float) -> str:
    """The case of a kind of motion and its keys, such as "heave strouhal=0.2 kc=1"."""
    return f"[run]\nend_time = {end_time}\n[motion]\nkind=" + "\n".join(motion.split()) + "\n"


def each(work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
    """Does as many at once as there are cores, or as JOBS says."""
    with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count() or 1))) as pool:
        return list(pool.map(work, items))


@dataclass(frozen=True)
class Motion:
    name: str
    kind: str
    case: str
    viscous: Run
    # Its normal force.
    force: History


def study_motions(sweep: Path) -> list[Motion]:
    """Those of a sweep of input/study that have a normal force, in order of their names."""
    motions = []
    for row in sorted(read_rows(sweep / "sweep.csv"), key=lambda row: row["run"]):
        folder = sweep / row["run"]
        section = re.search(r"\[motion\][^[]*", (folder / "case.in").read_text())
        viscous = Run(folder, "viscous")
        force = viscous.history()
        if section and np.median(abs(force.value)) > 1e-3:
            motions.append(Motion(row["run"], row["case"], section[0], viscous, force))
    return motions
