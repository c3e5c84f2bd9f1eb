"""The Python API. It needs ifcopenshell and numpy, and never Blender.

>>> from service_life import core
>>> model = core.open_model("house.ifc")
>>> inventory = core.read_inventory(model)
>>> windows = [window_type.id() for window_type in model.by_type("IfcWindowType")]
>>> touched = core.apply_change(model, core.set_value(inventory, windows, "reference_life", 30))
>>> assessment = core.assess(core.patch_inventory(model, inventory, touched))
>>> assessment.results[model.by_type("IfcWindow")[0].id()].reference_life
30.0
"""

# ruff: noqa: F403
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import *
else:

    def __getattr__(name: str) -> object:
        """Import the API on first use, so that enabling the add-on loads only what its menus need."""
        if name == "__all__":
            return __dir__()
        if name.startswith("_") or name not in __dir__():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(".api", __name__), name)

    def __dir__() -> list[str]:
        return [name for name in vars(import_module(".api", __name__)) if not name.startswith("_")]
