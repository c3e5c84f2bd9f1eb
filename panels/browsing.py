"""What is folded, filtered or picked in the panels. None of it is saved or undone."""

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty
from bpy.types import Context, Operator, PropertyGroup

from ..core.method.findings.finding import FindingKind, kind_title

SECTIONS = (
    *("factors", "use", "rates", "condition", "range", "layers", "working"),
    *("review", "coverage", "weather", "places", "systems", "real_lives", "settings", "exchange"),
    *(
        "inside",
        "housekeeping",
        "price_lists",
        "options",
        "modules",
        "groups",
        "gaps",
        "study",
        "years",
        "level",
        "joins",
    ),
)
toggled_places: set[int] = set()
pages: dict[str, int] = {}  # of each long list, from 0


def browsing() -> Any:
    return bpy.context.window_manager.service_life_panels  # type: ignore[attr-defined]


class ServiceLifePanels(PropertyGroup):
    place_id: IntProperty()
    part: StringProperty()
    finding_kind: EnumProperty(
        name="Show",
        items=[
            ("open", "All Open", ""),
            *((kind.value, kind_title(kind), "") for kind in FindingKind if not kind.is_housekeeping),
            ("accepted", "Accepted", ""),
        ],
    )
    matches: EnumProperty(
        name="Show",
        items=[
            ("doubtful", "To Check", "Those that are not sure, and what has no match"),
            ("all", "All", ""),
            ("checked", "Checked", "Those that you have kept, chosen or typed"),
        ],
    )


ServiceLifePanels.__annotations__.update({name: BoolProperty() for name in SECTIONS})


class SERVICE_LIFE_OT_browse_place(Operator):
    bl_idname = "service_life.browse_place"
    bl_label = "Context"
    bl_options = {"INTERNAL"}

    subject_id: IntProperty()
    fold: BoolProperty(options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return "Show or hide what lies within" if properties.fold else "Edit its grades and utilization"

    def execute(self, context: Context) -> set[Any]:
        if self.fold:
            toggled_places.symmetric_difference_update({self.subject_id})
        else:
            browsing().place_id = 0 if browsing().place_id == self.subject_id else self.subject_id
        return {"FINISHED"}


class SERVICE_LIFE_OT_browse_part(Operator):
    """Edit this part's life, date, role, rates and grades, or record work on it"""

    bl_idname = "service_life.browse_part"
    bl_label = "Part"
    bl_options = {"INTERNAL"}

    part: StringProperty()

    def execute(self, context: Context) -> set[Any]:
        browsing().part = "" if browsing().part == self.part else self.part
        return {"FINISHED"}


class SERVICE_LIFE_OT_turn_page(Operator):
    """Show more of this list"""

    bl_idname = "service_life.turn_page"
    bl_label = "Turn Page"
    bl_options = {"INTERNAL"}

    list_name: StringProperty()
    page: IntProperty(min=0)

    def execute(self, context: Context) -> set[Any]:
        pages[self.list_name] = self.page
        return {"FINISHED"}


window_state = {"service_life_panels": ServiceLifePanels}
