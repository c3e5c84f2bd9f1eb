"""The Python API. It needs ifcopenshell and numpy, and never Blender.

>>> from service_life import core
>>> model = core.open_model("house.ifc")
>>> inventory = core.read_inventory(model)
>>> windows = [window_type.id() for window_type in model.by_type("IfcWindowType")]
>>> touched = core.apply_change(model, core.set_value(inventory, windows, "reference_life", 30))
>>> assessment = core.assess(core.patch_inventory(model, inventory, touched))
>>> assessment.results[model.by_type("IfcWindow")[0].id()].estimated_life
30.0
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

# Imported on first use: the add-on must enable at once, and without ifcopenshell.
_HOMES = {
    "Refusal": "method.errors",
    "Change": "method.values",
    "Edit": "method.values",
    "Value": "method.values",
    "open_model": "ifc.model_files",
    "save_model": "ifc.model_files",
    "read_inventory": "inventories",
    "patch_inventory": "inventories",
    "apply_change": "ifc.write",
    "assess": "method.assessment",
    "set_value": "actions.values",
    "clear_value": "actions.values",
    "copy_values": "actions.values",
    "write_estimates": "actions.estimates",
    "clear_estimates": "actions.estimates",
    "adopt_values": "actions.storage",
    "convert_profile": "actions.storage",
    "keep_groups": "actions.storage",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
