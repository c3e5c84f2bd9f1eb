"""The survey sheet, and the jobs of the programme: show one, pin one, set the budget, send them to Bonsai."""

from functools import partial

import bpy
from bpy.props import IntProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.display.xrays import job_focus
from ..core.fields.table import FIELDS
from ..core.method.inputs import keys
from ..core.method.inputs.values import Change
from ..core.method.plan.jobs import PlannedJob
from ..core.support.messages import Message
from ..core.support.text import name_key
from ..scene import sync
from ..scene.host import current_host
from ..scene.snapshot import Snapshot
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome, open_model
from .files import SavingOperator
from .inspections import last_used, scale_choices
from .jobs import ModelJobOperator
from .viewing import select_members


class SERVICE_LIFE_OT_export_survey(SavingOperator):
    """Save a sheet of what needs looking at, by storey and room, to fill in on site"""

    bl_idname = "service_life.export_survey"
    bl_label = "Export Survey Sheet"
    suggested_name = "survey.xlsx"

    filter_glob: StringProperty(default="*.csv;*.xlsx;*.ods", options=UNSEEN)
    years: IntProperty(name="Due Within Years", default=10, min=0, max=1000, options=ONCE)
    scale: StringProperty(name="Scale", options=ONCE, search=scale_choices, search_options={"SUGGESTION"})

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.scale = self.scale or last_used(latest)[0] or "A to D"
        return super().prepare(context, latest)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        latest.locate_rooms()
        return self.save(
            context, partial(core.export_survey, latest.assessment, self.path, years=self.years, scale=self.scale)
        )


class _JobChooser(ModelOperator):
    job: StringProperty(name="Job", description="Its name, such as Replace: Carpet", options=UNSEEN)
    due: IntProperty(name="Due", description="Tells which job of that name. Without it, the first", options=UNSEEN)
    row: IntProperty(name="Row", description="Its place in the programme, from 0", default=-1, options=UNSEEN)

    def chosen(self, latest: Snapshot) -> PlannedJob:
        jobs = latest.programme.jobs
        named = (
            each
            for each in (jobs[self.row : self.row + 1] if self.row >= 0 else jobs)
            if name_key(each.name) == name_key(self.job)
        )
        if (found := next((each for each in named if self.due in (0, each.due)), None)) is None:
            raise core.Refusal("no-such-job", job=self.job)
        return found


class SERVICE_LIFE_OT_show_job(_JobChooser):
    """Show this job's parts through the building, and select them"""

    bl_idname = "service_life.show_job"
    bl_label = "Show Job"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        job = self.chosen(latest)
        select_members(self, context, latest, job.members, with_pieces=True)
        sync.focus_on(latest, job_focus(latest.plan, job))
        return FINISHED


class SERVICE_LIFE_OT_pin_job(_JobChooser):
    """Have this job done in a year of your choice, ahead of other work"""

    bl_idname = "service_life.pin_job"
    bl_label = "Pin Job"

    year: IntProperty(name="Year", description="0 sets the job free", min=0, options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if self.properties.is_property_set("year"):
            return self.execute(context)
        job = self.chosen(latest)
        self.year = job.year or job.due
        return self.ask(context, job.name, "Pin")

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "year")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        change = core.pin_job(latest.plan, self.chosen(latest), self.year or None)
        return self.apply(
            context, latest, change, Message("job-pinned", year=self.year) if self.year else Message("job-freed")
        )


class SERVICE_LIFE_OT_use_level_budget(ModelOperator):
    """Make the level budget the project's, with today's backlog as money in hand"""

    bl_idname = "service_life.use_level_budget"
    bl_label = "Use the Level Budget"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if (level := core.level_budget(latest.programme)) is None:
            raise core.Refusal("no-level-budget")
        inventory, project, change = latest.inventory, [latest.inventory.project_id], Change()
        for key, content in zip((keys.BUDGET, keys.SAVES_UP, keys.OPENING_FUND), level.budget, strict=True):
            text = FIELDS[key].text(content)
            change += (
                core.set_value(inventory, project, key, text) if content else core.clear_value(inventory, project, key)
            )
        return self.apply(context, latest, change, Message("level-budget-set"))


class SERVICE_LIFE_OT_send_programme(ModelJobOperator):
    """Write the funded jobs as a work schedule, for Bonsai's scheduling tools. Doing so again updates it"""

    bl_idname = "service_life.send_programme"
    bl_label = "Send to Work Schedule"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.exchange.work_schedule import work_items
        from ..core.ifc.write.work_schedule import WorkItem, refuse_work_schedule, write_work_schedule

        def write(items: list[WorkItem]) -> Outcome:
            if not items:
                raise core.Refusal("no-funded-jobs")
            current_host().edit(self, bpy.context, partial(write_work_schedule, open_model(), items))
            self.report({"INFO"}, Message("programme-sent", count=len(items)))
            return FINISHED

        refuse_work_schedule(open_model())
        return self.start(context, lambda: work_items(latest.plan, latest.programme), write)
