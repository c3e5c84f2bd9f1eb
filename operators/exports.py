"""Files for other people: a delivery copy, an IDS, findings and pictures."""

from pathlib import Path

from bpy.props import EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.ifc.fields import Group
from ..core.ifc.raw import copy_model
from ..scene import sync
from ..scene.host import current_host
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.view import view_settings
from .base import ONCE, UNSEEN, Outcome, SavingOperator, open_model

_GROUPS = {
    Group.LIVES: "Reference lives with their sources",
    Group.FACTORS: "The seven factors and reference utilization",
    Group.CONTEXT: "Grades, utilization and exposure",
    Group.DATES: "Installation and completion dates",
    Group.ESTIMATES: "Estimated lives. One whose inputs are left out stands as stated",
    Group.TARGETS: "Design lives",
    Group.CONDITION: "Inspections, replacements, readings and triggers",
    Group.RATES: "Costs, carbon and maintenance",
    Group.NOTES: "Reasons, and the notes of accepted findings",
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
        default={group.value for group in _GROUPS if group not in (Group.RATES, Group.NOTES)},
        options={"ENUM_FLAG"},
    )

    def draw(self, context: Context) -> None:
        self.layout.label(text="Keep (Shift-click for several):")
        self.layout.column(align=True).prop(self, "groups")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.ifc.model_files import check_model_name

        check_model_name(self.path)
        if Path(self.path).resolve() == Path(current_host().path()).resolve():
            raise core.Refusal("that is the open model's own file; give the copy another name")
        copy = copy_model(open_model())
        change = core.keep_groups(core.read_inventory(copy), self.groups)
        core.apply_change(copy, change, **signature())
        core.save_model(copy, self.path)
        for note in change.notes:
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
        from ..core.checking import Checked
        from ..core.finding_topics import export_findings

        export_findings([Checked(open_model(), latest.inventory, latest.findings())], self.path, signature()["author"])
        return self.saved()


class SERVICE_LIFE_OT_save_picture(SavingOperator):
    """Save the current view with its title, date and legend"""

    bl_idname = "service_life.save_picture"
    bl_label = "Save Picture"
    suggested_name = "lives.png"

    filter_glob: StringProperty(default="*.png", options=UNSEEN)
    title: StringProperty(name="Title", description="Empty for the project's name", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.display.picture import check_picture_name, require_pillow
        from ..scene.studio import save_view

        check_picture_name(self.path)
        require_pillow()
        view_settings().show_colours = True
        if sync.state.colouring is None:
            raise core.Refusal(sync.state.problem)
        save_view(context, sync.state.colouring.legend, latest.assessment, self.path, self.title)
        return self.saved()


classes = (
    SERVICE_LIFE_OT_save_delivery_copy,
    SERVICE_LIFE_OT_export_ids,
    SERVICE_LIFE_OT_export_bcf,
    SERVICE_LIFE_OT_save_picture,
)
