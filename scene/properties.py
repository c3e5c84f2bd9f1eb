"""What the .blend holds: view state only. Everything that changes a result is in the IFC."""

from datetime import date
from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    BoolVectorProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)
from bpy.types import Context, PropertyGroup

from ..core.display.columns import PARTS
from ..core.display.modes import MODE_GROUPS, MODES
from ..core.display.shown_parts import LAYERS, PEELS
from . import snapshot, sync, viewport
from .choices import TARGETS, held, stable
from .view import storeys, years_ahead

MOST_BANDS = 16


def _refresh(self: Any, context: Context) -> None:
    sync.refresh()


def _mode_changed(self: Any, context: Context) -> None:
    self.hidden_bands = (False,) * MOST_BANDS  # which refreshes


def _first_year() -> int:
    latest = snapshot.peek()
    return (latest.assessment.as_of if latest else date.today()).year


def _set_years_ahead(self: Any, years: int) -> None:
    """Stored by hand: for a property that Blender stores, it evaluates the whole scene again at each step."""
    if years != self.get("ahead", 0):
        self["ahead"] = years
        sync.refresh()


def _set_year(self: Any, year: int) -> None:
    self.years_ahead = year - _first_year()


def _storey_ids() -> list[str]:
    latest = snapshot.peek()
    return ["ALL", *(storeys(latest) if latest else ())]


def _storey_items(self: Any, context: Context | None) -> list[Any]:
    latest = snapshot.peek()
    named = [(key, latest.inventory.subjects[id_].label, "") for key, id_ in storeys(latest).items()] if latest else []
    return held(("ALL", "All Storeys", ""), *named)


def _get_storey(self: Any) -> int:
    return _storey_ids().index(self.storey_global_id) if self.storey_global_id in _storey_ids() else 0


def _set_storey(self: Any, position: int) -> None:
    self.storey_global_id = _storey_ids()[position] if position else ""


def _mode_items() -> list[Any]:
    """An item with no identifier heads a column of the menu."""
    groups = (
        [("", title, ""), *stable((key, MODES[key].label, MODES[key].help) for key in keys)]
        for title, keys in MODE_GROUPS.items()
    )
    return [item for group in groups for item in group]


def _xray_changed(self: Any, context: Context) -> None:
    sync.state.focus = None
    sync.refresh()


class ServiceLifeBandLimits(PropertyGroup):
    """Named after its mode."""

    limits: StringProperty()


class ServiceLifeView(PropertyGroup):
    show_colours: BoolProperty(
        name="Colour the Building", description="Turning this off puts all colours and shading back", update=_refresh
    )
    colour_by: EnumProperty(
        name="Colour By",
        items=_mode_items(),
        default="estimated",
        update=_mode_changed,
    )
    band_limits: CollectionProperty(type=ServiceLifeBandLimits)
    hidden_bands: BoolVectorProperty(size=MOST_BANDS, update=_refresh)
    years_ahead: IntProperty(
        name="Years Ahead",
        description="Age the building",
        min=0,
        soft_max=100,
        max=1000,
        get=lambda self: self.get("ahead", 0),
        set=_set_years_ahead,
    )
    year: IntProperty(
        name="Year", description="The year to show", get=lambda _: _first_year() + years_ahead(), set=_set_year
    )
    with_replacements: BoolProperty(
        name="Make Replacements", description="Replace each part when it is due, as the years pass", update=_refresh
    )
    follow_programme: BoolProperty(
        name="Follow the Budget", description="Make only the replacements that the budget funds", update=_refresh
    )
    follow_timeline: BoolProperty(
        name="Follow Timeline", description="Play sixty years over the scene's frame range", update=_refresh
    )
    use_below: BoolProperty(
        name="X-Ray", description="Show what is short-lived through the rest of the building", update=_xray_changed
    )
    below: FloatProperty(
        name="Years", description="X-ray what lasts, or has left, less than this many years",
        default=25, soft_min=0, soft_max=100, step=100, precision=0, update=_xray_changed,
    )  # fmt: skip
    part: EnumProperty(
        name="Part",
        description="X-ray the elements that have a part with this role",
        items=stable((key, label, "") for key, label in PARTS.items()),
        default="all",
        update=_xray_changed,
    )
    layer: EnumProperty(
        name="Layer",
        description="Which layer gives a layered element its colour. Decoration gives none",
        items=stable((key, label, "") for key, label in LAYERS.items()),
        default="faces",
        update=_refresh,
    )
    peel: EnumProperty(
        name="Peel",
        description="Take the building apart. Each step also takes off what the steps before it did",
        items=stable((key, label, "") for key, label in PEELS.items()),
        default="none",
        update=_refresh,
    )
    use_section: BoolProperty(name="Section", description="Cut off all that lies above a height", update=_refresh)
    section: FloatProperty(
        name="Height", description="The height of the cut in the scene", default=1.2, step=10, unit="LENGTH",
        update=lambda self, context: viewport.redraw(),
    )  # fmt: skip
    storey_global_id: StringProperty(update=_refresh)
    storey: EnumProperty(
        name="Storey", description="Hide the other storeys", items=_storey_items, get=_get_storey, set=_set_storey
    )
    target: EnumProperty(
        name="Edit",
        description="What the values below are set on",
        items=TARGETS,
        default="OCCURRENCE",
        update=_refresh,
    )


def register() -> None:
    bpy.utils.register_class(ServiceLifeBandLimits)
    bpy.utils.register_class(ServiceLifeView)
    bpy.types.Scene.service_life = bpy.props.PointerProperty(type=ServiceLifeView)  # type: ignore[attr-defined]


def unregister() -> None:
    del bpy.types.Scene.service_life  # type: ignore[attr-defined]
    bpy.utils.unregister_class(ServiceLifeView)
    bpy.utils.unregister_class(ServiceLifeBandLimits)
