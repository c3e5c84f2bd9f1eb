"""What is picked in the Plan panel. None of it is saved or undone."""

from typing import Any

import bpy
from bpy.props import EnumProperty, IntProperty
from bpy.types import PropertyGroup

from ..core.display.plan_years import MEASURES
from ..core.method.plan.groups import GROUPINGS

GROUPING_ITEMS = [(name, f"By {name.title()}", "") for name in GROUPINGS]


def plan_view() -> Any:
    return bpy.context.window_manager.service_life_plan  # type: ignore[attr-defined]


class ServiceLifePlanView(PropertyGroup):
    measure: EnumProperty(name="Chart", items=[(key, label, f"{label} by year") for key, label in MEASURES.items()])
    by: EnumProperty(name="Group", items=GROUPING_ITEMS)
    year: IntProperty(description="The year that was picked last")


window_state = {"service_life_plan": ServiceLifePlanView}
