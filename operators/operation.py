"""A building in operation: replacements, readings, and what depends on what."""

from datetime import date

from bpy.props import EnumProperty, IntProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.actions.aiming import elements_reached
from ..core.method.inputs.readings import QUANTITY_LABELS, ReadingKind
from ..core.support.messages import Message
from ..scene import viewport
from ..scene.choices import stable
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .aiming import AimedOperator, PartOperator, subjects_text
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome, open_model, selection
from .files import Encoded, FileOperator
from .inspections import Measured
from .viewing import select_elements

_QUANTITIES = stable(
    [
        ("auto", "From the Heading", "A heading such as Run hours or State says what the column holds"),
        *((quantity.value, label, "") for quantity, label in QUANTITY_LABELS.items()),
    ]
)


class SERVICE_LIFE_OT_mark_replaced(PartOperator):
    """Record how long the old part really lasted, and start the new part's clock"""

    bl_idname = "service_life.mark_replaced"
    bl_label = "Mark Replaced"

    day: StringProperty(name="Date", description="YYYY-MM-DD. Empty for today", options=ONCE)
    note: StringProperty(name="Note", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.day = self.day or str(date.today())
        return self.ask(
            context, f"Replacement of {subjects_text(latest.inventory, self.aimed(context, latest))}", self.bl_label
        )

    def draw(self, context: Context) -> None:
        self.draw_part(context)
        self.layout.prop(self, "day")
        self.layout.prop(self, "note", placeholder="Optional: why it was replaced")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        element_ids = self.aimed(context, latest)
        change = core.mark_replaced(latest.inventory, element_ids, day=self.day, note=self.note, part=self.part)
        done = Message("marked-replaced", count=len(element_ids))
        if self.part.strip():
            done = Message("part-marked-replaced", part=self.part.strip(), count=len(change.subject_ids))
        return self.apply(context, latest, change, done)


class SERVICE_LIFE_OT_import_readings(Measured, Encoded, FileOperator, AimedOperator):
    """Import time-stamped run hours, on and off states or measurements for the selected elements"""

    bl_idname = "service_life.import_readings"
    bl_label = "Import Readings"

    filter_glob: StringProperty(default="*.csv;*.xlsx", options=UNSEEN)
    quantity: EnumProperty(name="Holds", items=_QUANTITIES, default="auto", options=ONCE)
    column: StringProperty(name="Column", description="The heading of the values, if there are several", options=ONCE)
    series: StringProperty(name="Name", description="Of the series, or the criterion that it feeds", options=ONCE)
    time_zone: StringProperty(
        name="Time Zone", description="For stamps with none: UTC, +01:00, Europe/Oslo", options=ONCE
    )
    rolls_over_at: StringProperty(name="Rolls Over At", description="Where the meter goes back to 0", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.aimed(context, latest)
        return super().prepare(context, latest)

    def draw(self, context: Context) -> None:
        measured = ("unit", "as_new", "limit") if self.quantity == ReadingKind.MEASURED else ("rolls_over_at",)
        for name in ("quantity", "time_zone", "column", "series", *measured, "encoding"):
            column = self.layout.column(align=True)
            column.label(text=self.properties.bl_rna.properties[name].name)
            column.prop(self, name, text="")
        paragraph(self.layout, "A value covers the interval before its time stamp.", 200, icon="INFO")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        given = {
            name: getattr(self, name) for name in ("column", "time_zone", "rolls_over_at", "unit", "as_new", "limit")
        }
        given |= {"quantity": self.quantity.removeprefix("auto"), "name": self.series, "encoding": self.encoding}
        change = core.import_readings(latest.inventory, self.aimed(context, latest), self.path, **given)
        return self.apply(context, latest, change, Message("readings-imported"))


class SERVICE_LIFE_OT_select_downstream(ModelOperator):
    """Select all that is fed through these elements, by way of their ports"""

    bl_idname = "service_life.select_downstream"
    bl_label = "Select Downstream"

    subject_id: IntProperty(
        name="System", description="Start from its members that are due, not the selection", options=UNSEEN
    )

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        rows = (row for row in latest.systems() if row.subject_id == self.subject_id)
        starts = [id_ for row in rows for id_ in row.due_ids] if self.subject_id else list(selection(context, latest))
        fed, undirected = core.find_downstream(core.read_flows(open_model()), starts)
        unsure = Message("undirected-connections", count=undirected) if undirected else ""
        if not fed:
            raise (
                core.Refusal("only-undirected-downstream", cause=unsure)
                if unsure
                else core.Refusal("nothing-downstream")
            )
        select_elements(self, context, latest, [*starts, *fed])
        if unsure:
            self.report({"WARNING"}, Message("downstream-selected", count=len(fed), unsure=unsure))
        return FINISHED


class SERVICE_LIFE_OT_show_subject(ModelOperator):
    """Select and frame this, or its elements"""

    bl_idname = "service_life.show_subject"
    bl_label = "Show"

    subject_id: IntProperty(
        name="Subject", description="The STEP id of an element, type, system or place", options=UNSEEN
    )

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        select_elements(
            self, context, latest, latest.inventory.with_pieces(elements_reached(latest.inventory, [self.subject_id]))
        )
        viewport.frame_selection(context)
        return FINISHED
