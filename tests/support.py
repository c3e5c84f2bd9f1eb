"""What the tests of the core, the command line and Blender share."""

import runpy
from functools import cache
from pathlib import Path

import ifcopenshell

ROOT = Path(__file__).parents[1]


@cache
def example(name):
    return runpy.run_path(str(ROOT / "examples" / f"{name}.py"))


@cache
def _house_text(schema, with_data):
    return example("sample_building")["build"](schema, with_data).to_string()


def sample_house(schema="IFC4", with_data=True):
    return ifcopenshell.file.from_string(_house_text(schema, with_data))


def write_house(path, schema="IFC4", with_data=True):
    path.write_text(_house_text(schema, with_data))
    return path


def source_files():
    packages = ("core", "scene", "operators", "panels", "commands")
    return [*ROOT.glob("*.py"), *(path for package in packages for path in (ROOT / package).rglob("*.py"))]
