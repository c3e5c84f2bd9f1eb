"""Lists that scroll. A click on a row shows its parts in the building, and the panel gives the whole row beneath."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import bpy
from bpy.props import CollectionProperty, IntProperty, PointerProperty
from bpy.types import Context, PropertyGroup, UILayout, UIList

from ..scene.text import right_label, width_of

_NAMES = ("findings", "housekeeping", "matches", "jobs")
_ROWS_SHOWN = 8


class ListRow(NamedTuple):
    key: object  # the same for the same row after an edit
    label: str
    figure: str = ""
    icon: str = "NONE"
    pick: Callable[[], object] | None = None


_rows: dict[str, Sequence[ListRow]] = {}


def _picked(self: Any, context: Context) -> None:
    rows = _rows.get(self.name, ())
    if 0 <= self.active < len(rows) and (pick := rows[self.active].pick):
        with suppress(RuntimeError):  # a refusal, which Blender has shown
            pick()


class ServiceLifeListRow(PropertyGroup):
    pass


class ServiceLifeList(PropertyGroup):
    rows: CollectionProperty(type=ServiceLifeListRow)
    active: IntProperty(name="Show it in the building", update=_picked)


class ServiceLifeLists(PropertyGroup):
    pass


ServiceLifeLists.__annotations__ = dict.fromkeys(_NAMES, PointerProperty(type=ServiceLifeList))


class SERVICE_LIFE_UL_rows(UIList):
    def draw_item(  # type: ignore[override]
        self,
        context: Context,
        layout: UILayout,
        data: Any,
        item: Any,
        icon: int,
        active: Any,
        active_name: str,
        index: int,
    ) -> None:
        if index < len(rows := _rows.get(data.name, ())):
            layout.label(text=rows[index].label, icon=rows[index].icon, translate=False)  # type: ignore[arg-type]
            if rows[index].figure:
                cell = layout.row()
                cell.ui_units_x = (width_of(rows[index].figure) + 6) / 20
                right_label(cell, rows[index].figure)


def scrolling(layout: UILayout, name: str, rows: Sequence[ListRow]) -> int | None:
    """Draw the rows, and return the position of the picked one. Pass the same object while they are the same."""
    listed = getattr(bpy.context.window_manager.service_life_lists, name)  # type: ignore[attr-defined]
    before = _rows.get(name, ())
    if rows is not before or len(listed.rows) != len(rows):
        key = before[listed.active].key if 0 < listed.active < len(before) else None
        _rows[name], listed.name = (), name  # so that nothing is picked meanwhile
        listed.rows.clear()
        for row in rows:
            listed.rows.add().name = row.label
        listed.active = next((at for at, row in enumerate(rows) if row.key == key), min(listed.active, len(rows) - 1))
        listed.active = max(0, listed.active)
        _rows[name] = rows
    if not rows:
        return None
    layout.template_list(
        SERVICE_LIFE_UL_rows.__name__,
        name,
        listed,
        "rows",
        listed,
        "active",
        rows=max(2, min(_ROWS_SHOWN, len(rows))),
        maxrows=_ROWS_SHOWN,
    )
    return int(listed.active) if 0 <= listed.active < len(rows) else None


def calling(verb: str, **properties: Any) -> Callable[[], object]:
    return lambda: getattr(bpy.ops.service_life, verb)(**properties)  # type: ignore[attr-defined]


window_state = {"service_life_lists": ServiceLifeLists}
