"""Imports point down only."""

import ast
import subprocess
import sys
import tomllib
from collections import Counter
from importlib.util import find_spec

import pytest

from service_life import core
from service_life.core import api
from service_life.core.support.version import VERSION
from support import ROOT, source_files

# Lowest first. A module belongs to the longest name that it starts with, and imports from no later one.
LAYERS = [
    "core.support",
    "core.method.numbers",
    "core.method.inputs",
    "core.method.lives",
    "core.method.plan",
    "core.method.findings",
    "core.tables",
    "core.fields",
    "core.ifc",
    "core.ifc.ifc2x3",
    "core.ifc.encoding",
    "core.ifc.read",
    "core.ifc.write",
    "core.ifc.model_files",
    "core.geometry",
    "core.products",
    "core.library",
    "core.actions",
    "core.building",
    "core.display",
    "core.exchange",
    "core.exchange.schedule",
    "core.exchange.survey_sheet",
    "core.exchange.cobie",
    "core.exchange.importing",
    "core.report",
    "core.api",
    "scene",
    "operators",
    "panels",
    "registration",
    "commands",
    "cli",
]
BLENDER = ("scene", "operators", "panels", "registration")
# The only modules that may import each of these. An installed extension has another name than service_life.
USERS = {
    **dict.fromkeys(("bpy", "blf", "gpu", "gpu_extras", "mathutils"), BLENDER),
    "bonsai": ("scene.bonsai_host",),
    "ifcopenshell": (
        *("core.ifc", "core.geometry", "core.products.ifc_types", "core.library.office", "scene.snapshot"),
        *("core.exchange.ids_requirements", "core.exchange.cobie.base_sheets"),
    ),
    "ifcfm": ("core.exchange.cobie.base_sheets",),
    **dict.fromkeys(("openpyxl", "odf", "charset_normalizer"), ("core.tables",)),
    "dateutil": ("core.support.dates",),
    "service_life": (),
}
TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes()) for path in source_files()
}


def layer_of(name):
    """A name that is imported from `core` itself is one of the API."""
    fitting = [layer for layer in LAYERS if f"{name}.".startswith(f"{layer}.")]
    return LAYERS.index(max(fitting, key=len) if fitting or name.count(".") > 1 else "core.api")


def imports(module):
    """Yield each imported name, from the root for our own, with whether it is ours."""
    package = module.split(".")[:-1]
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from ((alias.name, False) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            yield from (
                (".".join(filter(None, (*start, node.module, each.name))), node.level > 0) for each in node.names
            )


def test_no_layer_imports_from_a_later_one():
    modules = [module for module in TREES if not module.endswith("__init__")]
    assert [module for module in modules if not module.startswith(tuple(LAYERS))] == []
    pairs = [(module, name) for module in modules for name, is_ours in imports(module) if is_ours]
    assert len(pairs) > 1000
    assert [(module, name) for module, name in pairs if layer_of(name) > layer_of(module)] == []
    assert [
        (module, name) for module, name in pairs if module.startswith("commands") and name.startswith(BLENDER[1:])
    ] == []
    assert [
        (module, name) for module, name in pairs if module.startswith("panels") and name.startswith("operators")
    ] == []


def test_each_outside_library_is_kept_to_its_layers():
    used = {(module, name.split(".")[0]) for module in TREES for name, is_ours in imports(module) if not is_ours}
    assert {(module, name) for module, name in used if name in USERS and not module.startswith(USERS[name])} == set()


def test_no_two_classes_share_a_name():
    names = Counter(node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_the_manual_lists_the_layers_in_order():
    lines = (ROOT / "docs" / "development.md").read_text(encoding="utf-8").split("```")[1].split("\n")
    listed = [line.split()[0].strip("/").removesuffix(".py").replace("/", ".") for line in lines if line[:1].isalpha()]
    assert listed == LAYERS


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
    ours = [f"service_life.core.{name}" for name in ("api", "exchange", "geometry", "report")]
    assert [name for name in loaded if name.startswith((*ours, "ifcopenshell", "openpyxl", "PIL", "shapely"))] == []


def test_the_api_has_the_released_names():
    released = """
        Assessment Change CobieExport ImportPreview Inventory Observation Picture Plan Refusal
        Spreadsheet Study Takeoff TitleBlock accept_findings adopt_values apply_change as_one_building assess
        assign_row carry_over chance_of_failure clear_estimates clear_triggers clear_value column_meanings
        comparison_rows convert_profile copy_values correct_inspection delete_entry explain export_cobie
        export_schedule fill_gaps fill_rates fill_title_block find_downstream find_findings find_study group_gaps
        group_plan history_chart history_entries import_readings keep_groups load_library locate_rooms mark_replaced
        open_model patch_inventory plan_building preview_import rate_rows read_flows read_inventory read_spreadsheet
        real_lives record_inspection remove_rate reopen_findings residual_range sample_ranges save_model
        set_maintenance set_rate set_triggers set_value system_rows what_if write_estimates write_report
    """
    assert set(core.__all__) >= set(released.split())
    assert core.assess is api.assess
    assert not hasattr(core, "assess_all")
