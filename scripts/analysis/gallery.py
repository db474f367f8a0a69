"""The pictures and times of docs/gallery.md. See scripts/gallery.sh."""

import re
import resource
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

import diagrams
from runs import ROOT

PAGE = ROOT / "docs/gallery.md"
# An example's command on the page, and the time that follows it.
COMMAND = re.compile(r"^(`platesim input/(\w+)\.in` takes )\S+ s", re.MULTILINE)
# The figure of `platesim plot` that answers an example's question, where it is not the vorticity.
FIGURES = {"flutter": "coordinates.png", "falling": "motion.png"}
LARGEST = (800, 420)


@dataclass(frozen=True)
class Examples:
    platesim: str
    out: Path

    def run(self, name: str, *settings: str) -> Path:
        """The folder of an example's run. Its file `seconds` holds the user CPU time."""
        folder = self.out / "_".join([name, *settings])
        if not (folder / "seconds").exists():
            case = ROOT / f"input/{name}.in"
            before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            self.call(case, *settings, "--out", folder, "--overwrite", "--quiet")
            after = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
            (folder / "seconds").write_text(f"{after - before}\n")
        return folder

    def call(self, *arguments: str | Path) -> None:
        subprocess.run([self.platesim, *arguments], check=True, stdout=subprocess.DEVNULL)

    def redraw(self, name: str) -> None:
        """Its picture, from the last snapshot alone, and its time on the page."""
        run = self.run(name)
        with TemporaryDirectory() as scratch:
            copy = Path(scratch) / name
            shutil.copytree(run, copy, ignore=all_but_last_snapshot)
            self.call("plot", copy)
            picture = Image.open(copy / FIGURES.get(name, "vorticity.png")).convert("RGB")
        picture.thumbnail(LARGEST, Image.Resampling.LANCZOS)
        diagrams.save_small(picture, f"gallery/{name}.png")
        seconds = max(1, round(float((run / "seconds").read_text())))
        text = COMMAND.sub(
            lambda line: f"{line[1]}{seconds} s" if line[2] == name else line[0], PAGE.read_text()
        )
        PAGE.write_text(text)
        print(f"{name}: {seconds} s", flush=True)


def all_but_last_snapshot(_: str, names: list[str]) -> list[str]:
    return sorted(name for name in names if name.startswith("snapshot-"))[:-1]


def main(platesim: str, out: str, *names: str) -> None:
    examples = Examples(platesim, Path(out))
    listed = [name for _, name in COMMAND.findall(PAGE.read_text())]
    known = [*listed, "overview", "diagrams"]
    if unknown := set(names) - set(known):
        raise SystemExit(f"{PAGE} has no example {', '.join(sorted(unknown))}")
    for name in names or known:
        if name == "overview":
            diagrams.overview({title: examples.run(case) for case, title in diagrams.SHOWN.items()})
        elif name == "diagrams":
            diagrams.frames()
            brief = ["run.model=viscous", "viscous.resolution=draft", "run.end_time=0.1"]
            diagrams.grid(examples.run("fixed", *brief), "grid-attached.png")
            diagrams.grid(examples.run("tandem", *brief), "grid-immersed.png")
        else:
            examples.redraw(name)


if __name__ == "__main__":
    main(*sys.argv[1:])
