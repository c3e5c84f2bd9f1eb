"""Times the add-on beside a baseline, checks that both give the same answer, and prints a table.

scripts/benchmark.sh [ELEMENTS or MODEL]...
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

from timing import Row, timed

SIZES = ("1000", "10000", "100000")
PUBLIC_MODEL = "models/digitalhub_arch_revit2019_ifc4.ifczip"
_ANSWER = "Measured: "
_MEMORY = "Memory for reading and assessing"


def _in_core(path: Path) -> list[Row]:
    import in_core

    return [*in_core.compare(path), Row(_MEMORY, in_core.peak_megabytes(path), None)]


def _in_scene(path: Path) -> list[Row]:
    import in_scene

    return list(in_scene.compare(path))


def _enabling(_: Path) -> list[Row]:
    import bpy  # noqa: F401
    import numpy  # noqa: F401  Bonsai has loaded it

    return [Row("Enable the add-on", timed(lambda _: __import__("service_life").register(), 1), None)]


_PARTS: dict[str, Callable[[Path], list[Row]]] = {"core": _in_core, "scene": _in_scene, "enabling": _enabling}


def _apart(part: str, path: Path) -> list[Row]:
    """In a process of its own, so that one model leaves nothing behind for the next."""
    # Compiled once and kept, as in Blender.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(path.parent / "compiled")}
    command = [sys.executable, __file__, "--part", part, str(path)]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    for line in done.stdout.splitlines():
        if line.startswith(_ANSWER):
            return [Row(*each) for each in json.loads(line.removeprefix(_ANSWER))]
    raise SystemExit(f"{path.name}: {done.stderr.strip()[-2000:] or f'exit status {done.returncode}'}")


def _print_row(row: Row) -> None:
    ours = f"{row.ours:.1f} MB" if row.work == _MEMORY else f"{row.ours * 1000:,.1f} ms"
    theirs = f"{row.baseline * 1000:12,.0f} ms{row.baseline / row.ours:9.1f} x" if row.baseline else ""
    print(f"{row.work:46}{ours:>14}{theirs}", flush=True)


def main(wanted: list[str]) -> None:
    from models import generate, give_lives

    shared = os.environ.get("SERVICE_LIFE_SHARED")
    wanted = wanted or [*SIZES, *([str(Path(shared) / PUBLIC_MODEL)] if shared else [])]
    by_size: dict[int, list[Row]] = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.ifc"
        _apart("enabling", path)  # which compiles it
        _print_row(_apart("enabling", path)[0])
        for each in wanted:
            generate(int(each), path) if each.isdecimal() else give_lives(Path(each), path)
            title = f"{int(each):,} elements" if each.isdecimal() else Path(each).name
            print(f"\n{title:46}{'Ours':>14}{'Baseline':>15}{'Ratio':>11}", flush=True)
            rows = []
            for row in (row for part in ("core", "scene") for row in _apart(part, path)):
                _print_row(row)
                rows.append(row)
            by_size |= {int(each): rows} if each.isdecimal() else {}
    for (fewer, before), (more, after) in pairwise(sorted(by_size.items())):
        print(f"\nFrom {fewer:,} to {more:,} elements, ours grows")
        for small, large in zip(before, after, strict=True):
            print(f"{small.work:46}{large.ours / small.ours:12.1f} x")


def _answer(part: str, path: str) -> Any:
    print(f"\n{_ANSWER}{json.dumps(_PARTS[part](Path(path)))}", flush=True)
    os._exit(0)  # bpy takes long to free a large scene


if __name__ == "__main__":
    _answer(*sys.argv[2:]) if sys.argv[1:2] == ["--part"] else main(sys.argv[1:])
