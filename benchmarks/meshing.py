"""Times `report` against one pass of the geometry kernel, and the growth of `check`.

python benchmarks/meshing.py [MODEL]
"""

import os
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import ifcopenshell.geom
from models import generate
from timing import timed

from service_life import core
from service_life.cli import main

COUNTS = (1_000, 10_000)
ROUNDS = 3


def command(*arguments: object) -> float:
    def run(_: int) -> None:
        with redirect_stdout(StringIO()), redirect_stderr(said := StringIO()):
            status = main([str(each) for each in arguments])
        if status > 1:
            raise SystemExit(said.getvalue())

    return timed(run, ROUNDS)


def mesh_everything(path: Path) -> None:
    model = core.open_model(path)
    elements = [each for each in model.by_type("IfcElement") if not each.is_a("IfcFeatureElement")]
    for _ in ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, os.cpu_count() or 1, include=elements):
        pass


def compare_report(path: Path, folder: Path) -> None:
    ours = command("report", path, "--library", "--no-pictures", "-o", folder / "report.html")
    kernel = timed(lambda _: mesh_everything(path), ROUNDS)
    print(f"report: {ours:.1f} s. Opening the model and one pass: {kernel:.1f} s. Ratio {ours / kernel:.2f}")


def compare_checks(folder: Path) -> None:
    seconds = []
    for count in COUNTS:
        generate(count, path := folder / f"{count}.ifc")
        seconds.append(command("check", path))
        print(f"check, {count:,} elements: {seconds[-1]:.2f} s")
    print(f"Growth: {seconds[1] / seconds[0]:.1f} times")


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        if sys.argv[1:]:
            compare_report(Path(sys.argv[1]), Path(temporary))
        else:
            compare_checks(Path(temporary))
