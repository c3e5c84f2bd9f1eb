"""What is picked in the panels of the plan. None of it is saved or undone."""

from typing import Any

import bpy
from bpy.props import EnumProperty
from bpy.types import PropertyGroup

from ..core.method.inputs.impacts import CARBON, COST
from ..core.method.plan.groups import GROUPINGS

GROUPING_ITEMS = [(name, f"By {name.title()}", "") for name in GROUPINGS]
_MEASURES = [(CARBON, "Carbon", ""), (COST, "Cost", "")]


def plan_view() -> Any:
    return bpy.context.window_manager.service_life_plan  # type: ignore[attr-defined]


class ServiceLifePlanView(PropertyGroup):
    measure: EnumProperty(name="Chart", items=_MEASURES)
    by: EnumProperty(name="Group", items=GROUPING_ITEMS)


window_state = {"service_life_plan": ServiceLifePlanView}
