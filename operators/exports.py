"""Files for other people: a delivery copy, an IDS, findings and pictures."""

from functools import partial
from pathlib import Path

from bpy.props import EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.fields.table import DataGroup
from ..core.ifc.raw import copy_model
from ..core.support.files import check_ending
from ..core.support.messages import Message
from ..core.support.progress import advance
from ..scene import sync
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.view import section_height, view_settings
from .base import ONCE, UNSEEN, Outcome, open_model
from .files import SavingOperator, refuse_link

_GROUPS = {
    DataGroup.LIVES: "Reference lives with their sources",
    DataGroup.FACTORS: "The seven factors and reference utilization",
    DataGroup.CONTEXT: "Grades, utilization and exposure",
    DataGroup.DATES: "Installation and completion dates",
    DataGroup.ESTIMATES: "Estimated lives. One whose inputs are left out stands as stated",
    DataGroup.TARGETS: "Design lives",
    DataGroup.CONDITION: "Inspections, replacements, readings and triggers",
    DataGroup.RATES: "Costs, carbon and maintenance",
    DataGroup.NOTES: "Reasons, and the notes of accepted findings",
}


class SERVICE_LIFE_OT_save_delivery_copy(SavingOperator):
    """Save a copy of the model that holds only the data that the client asked for"""

    bl_idname = "service_life.save_delivery_copy"
    bl_label = "Save Delivery Copy"
    suggested_name = "delivery.ifc"

    filter_glob: StringProperty(default="*.ifc;*.ifczip", options=UNSEEN)
    groups: EnumProperty(
        name="Keep",
        items=[(group.value, group.title(), tooltip) for group, tooltip in _GROUPS.items()],
        default={group.value for group in _GROUPS if group not in (DataGroup.RATES, DataGroup.NOTES)},
        options={"ENUM_FLAG"},
    )

    def draw(self, context: Context) -> None:
        self.layout.label(text="Keep (Shift-click for several):")
        self.layout.column(align=True).prop(self, "groups")

    def run(self, context: Context, latest: Snapshot) -> Outcome:

        check_ending(self.path, ".ifc", ".ifczip")
        if Path(self.path).resolve() == Path(current_host().path()).resolve():
            raise core.Refusal("output-is-open-model")
        refuse_link(self.path)
        model, path, groups, author = open_model(), self.path, self.groups, signature()

        def save_copy() -> tuple[str, ...]:
            change = core.keep_groups(core.read_inventory(copy := copy_model(model)), groups)
            advance(Message("writing-model"))
            core.apply_change(copy, change, **author)
            core.save_model(copy, path)
            return change.notes

        return self.start(context, save_copy, self._warn)

    def _warn(self, notes: tuple[str, ...]) -> Outcome:
        for note in notes:
            self.report({"WARNING"}, note)
        return self.saved()


class SERVICE_LIFE_OT_export_ids(SavingOperator):
    """Save an IDS that asks for service life data under this project's profile"""

    bl_idname = "service_life.export_ids"
    bl_label = "Export IDS"
    suggested_name = "service life.ids"

    filter_glob: StringProperty(default="*.ids", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.exchange.ids import write_ids

        write_ids(latest.inventory, self.path)
        return self.saved()


class SERVICE_LIFE_OT_export_bcf(SavingOperator):
    """Save the findings as BCF topics with viewpoints, for colleagues in other tools"""

    bl_idname = "service_life.export_bcf"
    bl_label = "Export BCF"
    suggested_name = "findings.bcf"

    filter_glob: StringProperty(default="*.bcf;*.bcfzip", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.building.checking import Checked
        from ..core.exchange.bcf_topics import export_findings

        checked = [
            Checked(model, each.inventory, [group for group in latest.findings() if group.model == at], adviser)
            for at, ((model, each), adviser) in enumerate(zip(latest.parts, latest.advisers, strict=True))
        ]
        self.warn_of_links(latest)
        return self.save(context, partial(export_findings, checked, self.path, signature()["author"]))


class SERVICE_LIFE_OT_save_picture(SavingOperator):
    """Save the current view with its title, date and legend"""

    bl_idname = "service_life.save_picture"
    bl_label = "Save Picture"
    suggested_name = "lives.png"

    filter_glob: StringProperty(default="*.png", options=UNSEEN)
    title: StringProperty(name="Title", description="Empty for the project's name", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.display.picture import require_pillow
        from ..scene import bodies
        from ..scene.cameras import of_3d_view
        from ..scene.studio import save_view

        check_ending(self.path, ".png")
        require_pillow()
        view_settings().show_colours = True
        sync.refresh(waits=True)
        if (look := sync.state.look) is None:
            raise core.Refusal(sync.state.problem)
        shown = bodies.shown(bodies.gather(latest, context), look)
        save_view(look, shown, self.path, self.title, of_3d_view(context), section_height())
        return self.saved()
