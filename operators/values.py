"""Set, clear and copy values."""

from collections import defaultdict
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.actions.values import own_value
from ..core.display.explanation import content_text, stamp_text
from ..core.fields.kinds import Choice, Flag, Grade
from ..core.fields.number_kinds import Number
from ..core.fields.record_kinds import ScaleKind
from ..core.fields.table import EDITABLE_FIELDS, FIELDS, Field, editable_field
from ..core.method.inputs import keys
from ..core.method.inputs.factors import OUTDOOR
from ..core.method.inputs.inventory import Inventory, Kind
from ..core.method.inputs.scales import BUILT_IN_SCALES
from ..core.method.numbers.pasting import pasted_line
from ..core.support.messages import Message
from ..scene import objects, snapshot
from ..scene.choices import held, stable
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .aiming import AimedOperator, PartOperator, parts_of_aimed, reach_text, subjects_text
from .base import ONCE, UNSEEN, Outcome, draw_refusal

# Stands in a dialog for what differs between the subjects. Left as it is, each keeps its own.
MIXED = "(mixed)"
_FIELD_ITEMS = stable((field.key, field.label, field.help) for field in EDITABLE_FIELDS)
_BRACKETS = "A value in brackets is not set here: it comes from the type, a place or a default"
_WIDTH = 440
_LONGEST_PASTE = 1000


def _options(field: Field, inventory: Inventory) -> list[tuple[str, str]]:
    if isinstance(field.kind, Grade):
        return [(name, f"{content_text(field.key, name)}  (× {number:g})") for name, number in inventory.grade_scale]
    if isinstance(field.kind, Choice):
        return [(name, content_text(field.key, name)) for name in field.kind.options]
    if isinstance(field.kind, ScaleKind):
        return [(scale.text, f"{scale.text}:  {meaning}") for scale, meaning in BUILT_IN_SCALES.items()]
    return [("no", "No"), ("yes", "Yes")] if isinstance(field.kind, Flag) else []


def _choice_items(self: Any, context: Context | None) -> list[Any]:
    latest = snapshot.peek()
    if self.field == keys.RATED_PART:
        return held(*((name, name, "") for name in parts_of_aimed(self, bpy.context)))
    return (
        held(*((name, label, "") for name, label in _options(FIELDS[self.field], latest.inventory))) if latest else []
    )


def _get_choice(self: Any) -> int:
    return next((at for at, item in enumerate(_choice_items(self, None)) if item[0] == self.value), -1)


def _set_choice(self: Any, position: int) -> None:
    self.value = _choice_items(self, None)[position][0]


def _paste(self: Any, _: bool) -> None:
    """A text field would take only the clipboard's first line."""
    copied = bpy.context.window_manager.clipboard
    try:
        self.value = pasted_line(copied)
    except core.Refusal:
        self.value = copied[:_LONGEST_PASTE]  # so that the dialog says what is wrong with it


def _value_changed(self: Any, context: Context) -> None:
    """A new figure must not keep the citation of the old one."""
    if self.shown and self.source == self.shown_source and self.value != self.shown:
        self.source = ""


class SERVICE_LIFE_OT_set_value(PartOperator):
    """Set a value on the selection, or on what it belongs to"""

    bl_idname = "service_life.set_value"
    bl_label = "Set Service Life Value"
    unstored = ("choice", "paste")

    field: EnumProperty(name="Field", items=_FIELD_ITEMS, default=keys.REFERENCE_LIFE, options=ONCE)
    value: StringProperty(name="Value", options=ONCE, update=_value_changed)
    source: StringProperty(name="Source", description="The document that the value comes from", options=ONCE)
    reason: StringProperty(name="Reason", description="Why this value was chosen", options=ONCE)
    choice: EnumProperty(name="Value", items=_choice_items, get=_get_choice, set=_set_choice, options=UNSEEN)
    paste: BoolProperty(
        name="Paste", description="Paste bounds, or a table of values and cumulative probabilities, from a spreadsheet",
        get=lambda _: False, set=_paste, options=UNSEEN,
    )  # fmt: skip
    shown: StringProperty(options=UNSEEN)
    shown_source: StringProperty(options=UNSEEN)

    @classmethod
    def description(cls, context: Context, properties: Any) -> str:
        return f"{FIELDS[properties.field].label}. {FIELDS[properties.field].help}.\n{_BRACKETS}"

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        field, inventory = editable_field(self.field), latest.inventory
        subject_ids = self.aimed(context, latest, field.on)
        values = [own_value(inventory, id_, keys.of_part(field.key, self.part)) for id_ in subject_ids]
        self.value = self.value or _common([field.text(value.content) if value else "" for value in values])
        self.source, self.reason = (_common([getattr(v, name) for v in values if v]) for name in ("source", "reason"))
        self.shown, self.shown_source = self.value, self.source
        stamp = _common([stamp_text(value.stamp) for value in values if value])
        self._notes = [f"On {subjects_text(inventory, subject_ids, self.part)}.", "" if stamp == MIXED else stamp]
        is_setting = field.on == (Kind.PROJECT,)
        confirm = "Set" if is_setting else f"Set for {reach_text(latest, subject_ids, field.key)}"
        return self.ask(context, field.label, confirm, _WIDTH)

    def draw(self, context: Context) -> None:
        layout, field = self.layout, FIELDS[self.field]
        paragraph(layout, f"{field.help}.", _WIDTH - 20)
        if _choice_items(self, context):
            layout.column(align=True).prop(self, "choice", expand=True)
        if field.key == OUTDOOR.grade_key:
            paragraph(layout, "Building > Describe the Building has presets, such as for a coast.", _WIDTH - 20)
        if isinstance(field.kind, ScaleKind) or not _choice_items(self, context):
            row = layout.row(align=True)
            row.activate_init = not isinstance(field.kind, ScaleKind)
            row.prop(self, "value")
            if isinstance(field.kind, Number) and field.on != (Kind.PROJECT,):
                row.prop(self, "paste", text="", icon="PASTEDOWN")
        if self.value.strip() and self.value != MIXED:
            draw_refusal(layout, lambda _: field.parse(self.value), _WIDTH)
        if field.on != (Kind.PROJECT,):
            layout.prop(self, "source", placeholder="Optional: a data sheet, a table, a survey")
        layout.prop(self, "reason", placeholder="Optional")
        paragraph(layout, " ".join(getattr(self, "_notes", ())), _WIDTH - 20)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        field, inventory = editable_field(self.field), latest.inventory
        subject_ids = self.aimed(context, latest, field.on)
        alike = defaultdict(list)
        for id_ in subject_ids:
            own = own_value(inventory, id_, keys.of_part(field.key, self.part))
            kept = (field.text(own.content), own.source, own.reason) if own else ("", "", "")
            typed = (self.value, self.source, self.reason)
            wanted = tuple(old if new == MIXED else new for old, new in zip(kept, typed, strict=True))
            if self.value != MIXED or (own and wanted != kept):
                alike[wanted].append(id_)
        change = core.Change()
        for (value, source, reason), ids in alike.items():
            change += core.set_value(inventory, ids, field.key, value, source=source, reason=reason, part=self.part)
        return self.apply(
            context,
            latest,
            change,
            Message("set-on", what=field.label, subjects=subjects_text(inventory, subject_ids, self.part)),
        )


def _common(texts: list[str]) -> str:
    return MIXED if len(set(texts)) > 1 else next(iter(texts), "")


class SERVICE_LIFE_OT_clear_value(PartOperator):
    """Remove this value, so that the type's or the place's counts again"""

    bl_idname = "service_life.clear_value"
    bl_label = "Clear Service Life Value"

    field: EnumProperty(name="Field", items=_FIELD_ITEMS, default=keys.REFERENCE_LIFE, options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        field = editable_field(self.field)
        subject_ids = self.aimed(context, latest, field.on)
        change = core.clear_value(latest.inventory, subject_ids, field.key, part=self.part)
        return self.apply(
            context,
            latest,
            change,
            Message("cleared-on", what=field.label, subjects=subjects_text(latest.inventory, subject_ids, self.part)),
        )


class SERVICE_LIFE_OT_leave_out(AimedOperator):
    """Put the selection out of scope: in no count, finding or plan. Clear its role to take it in again"""

    bl_idname = "service_life.leave_out"
    bl_label = "Leave Out"

    reason: StringProperty(name="Reason", description="Why it is out of scope", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        change = core.leave_out(latest.inventory, subject_ids, reason=self.reason)
        return self.apply(
            context, latest, change, Message("left-out", subjects=subjects_text(latest.inventory, subject_ids))
        )


class SERVICE_LIFE_OT_copy_values(AimedOperator):
    """Give the rest of the selection the active element's life, factors, grades, date and rates"""

    bl_idname = "service_life.copy_values"
    bl_label = "Copy from Active"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        source_id = objects.subject_of(latest, context.view_layer.objects.active)
        if source_id is None:
            raise core.Refusal("active-not-an-element")
        others = [id_ for id_ in self.aimed(context, latest) if id_ != source_id]
        if not others:
            raise core.Refusal("nothing-to-copy-to")
        change = core.copy_values(latest.inventory, source_id, others)
        return self.apply(context, latest, change, Message("copied", count=len(others)))
