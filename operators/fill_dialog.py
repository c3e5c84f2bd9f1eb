"""The dialog of Fill from Library: the choice of libraries, and what they would give."""

from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, IntProperty, StringProperty
from bpy.types import Context, Operator, PropertyGroup, UILayout

from ..core.method.inputs.inventory import Inventory
from ..core.support.messages import Refusal
from ..core.support.wording import counted, sentence
from ..scene import snapshot
from ..scene.text import paragraph
from .base import FINISHED, Outcome

if TYPE_CHECKING:
    from ..core.library.records import Library

WIDTH = 380
_libraries: "dict[str, Library]" = {}  # read once for each dialog


def _state() -> Any:
    return bpy.context.window_manager.service_life_fill  # type: ignore[attr-defined]


def start(inventory: Inventory) -> None:
    from ..core.library.catalogue import DEFAULT_ORDER, load_library
    from ..core.library.project import library_names

    state, chosen = _state(), library_names(inventory)
    state.libraries.clear()
    _libraries.clear()
    for name in dict.fromkeys((*chosen, *DEFAULT_ORDER)):
        entry = state.libraries.add()
        entry.name, entry.is_ticked = name, name in chosen
        try:
            _libraries[name] = load_library(name)
        except Refusal as refusal:
            entry.problem = str(refusal)
    _sum_up()


def chosen_names() -> tuple[str, ...]:
    return tuple(entry.name for entry in _state().libraries if entry.is_ticked)


def chosen_libraries() -> "list[Library]":
    return [_libraries[name] for name in chosen_names() if name in _libraries]


def _sum_up() -> None:
    from ..core.library.proposals import propose

    proposals = propose(snapshot.current().inventory, chosen_libraries())
    reached = {id_ for each in proposals for id_ in each.element_ids}
    _state().summary = (
        f"{counted(len(reached), 'element')} will get a life, with generic carbon where the material is known."
        " Nothing that is there is changed."
        if proposals
        else "These libraries have no life for anything that lacks one. Missing carbon is still filled in."
    )


def _set_use(self: Any, value: bool) -> None:
    self.is_ticked = value
    _sum_up()


class ServiceLifeFillLibrary(PropertyGroup):
    is_ticked: BoolProperty()
    use: BoolProperty(
        name="Use", description="Take lives from this library", get=lambda self: self.is_ticked, set=_set_use
    )
    problem: StringProperty()


class ServiceLifeFill(PropertyGroup):
    libraries: CollectionProperty(type=ServiceLifeFillLibrary)
    summary: StringProperty()


class SERVICE_LIFE_OT_prefer_library(Operator):
    """Try this library before the one above it"""

    bl_idname = "service_life.prefer_library"
    bl_label = "Prefer Library"
    bl_options = {"INTERNAL"}

    position: IntProperty(min=1)

    def execute(self, context: Context) -> Outcome:
        _state().libraries.move(self.position, self.position - 1)
        _sum_up()
        return FINISHED


def draw(layout: UILayout) -> None:
    state = _state()
    layout.label(text="Libraries, first choice first:")
    column = layout.column(align=True)
    for position, entry in enumerate(state.libraries):
        library, row = _libraries.get(entry.name), column.row(align=True)
        label = f"{library.name} ({library.country or 'office'})" if library else "Unreadable"
        row.prop(entry, "use", text=label, translate=False)
        if position:
            row.operator(SERVICE_LIFE_OT_prefer_library.bl_idname, text="", icon="TRIA_UP").position = position
        if entry.problem:
            paragraph(column, sentence(entry.problem), WIDTH - 20, icon="ERROR")
    paragraph(layout, state.summary, WIDTH - 20, icon="INFO")


window_state = {"service_life_fill": ServiceLifeFill}
