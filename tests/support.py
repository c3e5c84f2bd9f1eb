"""What the tests of the command line and of Blender share."""

import runpy
from pathlib import Path

ROOT = Path(__file__).parents[1]


def write_house(path, schema="IFC4", with_data=True):
    runpy.run_path(str(ROOT / "examples" / "sample_building.py"))["build"](schema, with_data).write(str(path))
    return path
