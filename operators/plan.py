"""Select from the plan: what is due in a year, a group, or what is left out."""

from bpy.props import EnumProperty, IntProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.display.xrays import year_focus
from ..core.method.inputs.roles import APART
from ..core.support.text import squash
from ..scene import sync
from ..scene.plan_view import GROUPING_ITEMS
from ..scene.snapshot import Snapshot
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome
from .files import SavingOperator
from .viewing import select_members


class SERVICE_LIFE_OT_select_due(ModelOperator):
    """Select what is due in this year, and show it through the building"""

    bl_idname = "service_life.select_due"
    bl_label = "Select What Is Due"

    year: IntProperty(name="Year", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        years = latest.plan.study.years
        if self.year not in years:
            raise core.Refusal("year-not-in-period", year=self.year, first=years[0], last=years[-1])
        select_members(self, context, latest, latest.plan.due_in(self.year))
        sync.focus_on(latest, year_focus(latest.plan, self.year))
        return FINISHED


class SERVICE_LIFE_OT_select_plan_group(ModelOperator):
    """Select the elements of this group"""

    bl_idname = "service_life.select_plan_group"
    bl_label = "Select Group"

    by: EnumProperty(name="Group By", items=GROUPING_ITEMS, options=ONCE)
    group: StringProperty(name="Group", description="Its name in the list", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        every = (each for apart in (None, *APART) for each in core.group_plan(latest.plan, self.by, apart))
        members = [member for each in every if each.label == self.group for member in each.members]
        if not members:
            raise core.Refusal("no-such-plan-group", by=self.by, group=self.group)
        return select_members(self, context, latest, members)


class SERVICE_LIFE_OT_select_left_out(ModelOperator):
    """Select the elements that lack this"""

    bl_idname = "service_life.select_left_out"
    bl_label = "Select What Is Left Out"

    gap: StringProperty(name="Gap", description="Its key, such as no-life or no-cost-rate. Empty for all", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        groups = [each for each in core.group_gaps(latest.plan) if squash(self.gap) in ("", squash(each.gap.key))]
        members = dict.fromkeys(member for each in groups for member in each.members)
        return select_members(self, context, latest, members)


class SERVICE_LIFE_OT_export_plan(SavingOperator):
    """Save the jobs, and the sums by year, group and part, as XLSX, ODS or CSV"""

    bl_idname = "service_life.export_plan"
    bl_label = "Export Plan"
    suggested_name = "plan.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx;*.ods", options=UNSEEN)
    by: EnumProperty(name="Group", items=GROUPING_ITEMS, options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.exchange.plan_workbook import export_plan

        path, by = self.path, self.by
        self.warn_of_links(latest)
        return self.save(context, lambda: export_plan(latest.plan, path, by))
