"""Imports point down only."""

import ast
import subprocess
import sys
import tomllib
from importlib.util import find_spec

import pytest

from service_life import core
from service_life.core import api
from service_life.core.version import VERSION
from support import ROOT

BLENDER = {"bpy", "blf", "gpu", "gpu_extras", "mathutils", "bonsai"}
FORBIDDEN = {
    "core/method": {*BLENDER, "ifcopenshell", "scene", "operators", "panels", "commands"},
    "core/report": {*BLENDER, "ifcopenshell", "scene", "operators", "panels", "commands"},
    "core": {*BLENDER, "scene", "operators", "panels", "commands"},
    "core/sheets": {"ifcopenshell", "ifcfm", "openpyxl", "odf"},
    "core/cobie": {"ifcopenshell", "ifcfm", "openpyxl", "odf"},
    "scene": {"operators", "panels", "commands"},
    "operators": {"panels", "commands", "bonsai", "ifcopenshell"},
    "panels": {"operators", "commands", "bonsai", "ifcopenshell"},
    "commands": {*BLENDER, "operators", "panels"},
}


def imports(path):
    """Each as the parts of its name, which for our own modules start at the root."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            yield from ((*start, *filter(None, (node.module or "").split(".")), alias.name) for alias in node.names)


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_a_layer_imports_nothing_above_it(layer):
    found = {(path.name, name[0]) for path in (ROOT / layer).rglob("*.py") for name in imports(path)}
    assert found
    # An installed extension has another package name, so our own must never be spelt out.
    assert {pair for pair in found if pair[1] in {*FORBIDDEN[layer], "service_life"}} == set()


def test_the_method_uses_no_other_part_of_the_core():
    names = {name[:2] for path in (ROOT / "core/method").glob("*.py") for name in imports(path) if name[0] == "core"}
    assert names == {("core", "method")}


def test_nothing_in_the_core_builds_on_the_report():
    paths = [path for path in (ROOT / "core").rglob("*.py") if path.parent.name != "report"]
    users = {path for path in paths for name in imports(path) if name[:2] == ("core", "report")}
    assert users == {ROOT / "core" / "api.py"}


def test_importing_the_package_loads_nothing_heavy():
    heavy = {"bpy", "ifcfm", "ifcopenshell", "odf", "openpyxl", "PIL"}
    script = f"import sys, service_life.cli; print(*sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"


def test_the_manifest_has_the_packages_version():
    assert tomllib.loads((ROOT / "blender_manifest.toml").read_text())["version"] == VERSION


@pytest.mark.skipif(find_spec("bpy") is None, reason="needs bpy")
def test_enabling_loads_nothing_heavy():
    script = "import bpy, os, sys, service_life; service_life.register(); print(*sys.modules, flush=True); os._exit(0)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "service_life.registration" in loaded
    ours = [f"service_life.core.{name}" for name in ("api", "cobie", "exchange", "geometry", "report", "sheets")]
    assert [name for name in loaded if name.startswith((*ours, "ifcopenshell", "openpyxl", "PIL", "shapely"))] == []


def test_the_api_has_each_name_that_it_lists_and_no_other():
    assert {name for name in vars(api) if not name.startswith("_")} == set(core.__all__)
    assert core.assess is api.assess
