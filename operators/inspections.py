"""Record, correct and delete inspections, and set the levels that call for action."""

from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from bpy.props import BoolProperty, CollectionProperty, EnumProperty, IntProperty, StringProperty
from bpy.types import Context, OperatorFileListElement, PropertyGroup, UILayout

from .. import core
from ..core.actions.criteria import Observation, read_day, read_observation
from ..core.actions.entries import find_entry
from ..core.method.inputs import keys
from ..core.method.inputs.history import Inspection, Remedy, Verdict
from ..core.method.inputs.scales import BUILT_IN_SCALES, ConditionScale, parse_scale
from ..core.support.messages import Message
from ..scene import snapshot
from ..scene.preferences import signature
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .aiming import AimedOperator, PartOperator, reach_text, subjects_text
from .base import ONCE, UNSEEN, ModelOperator, Outcome, draw_refusal
from .files import FileOperator
from .retyping import FormOperator

_WIDTH = 520
_MOST_CRITERIA = 12
_NONE = "none"
_REMEDIES = [(_NONE, "No Remedy Yet", ""), *((each.value, each.title(), "") for each in Remedy)]
_URGENCIES = [
    (_NONE, "Usual Urgency", ""),
    ("urgent", "Urgent", "Funded before all else"),
    ("low", "Can Wait", "Funded last"),
]
_VERDICT = ("years_left", "act_in", "remedy", "cost", "urgency")
_last: dict[object, Inspection] = {}  # by model


def scale_choices(self: Any, context: Context, typed: str) -> list[tuple[str, str]]:
    return [(scale.text, meaning) for scale, meaning in BUILT_IN_SCALES.items()]


class Measured:
    """What a measured value is judged against."""

    unit: StringProperty(name="Unit", options=ONCE)
    as_new: StringProperty(name="As New", description="What it measures when new", options=ONCE)
    limit: StringProperty(name="Limit", description="What it measures when it must be replaced", options=ONCE)


class Judged(Measured):
    criterion: StringProperty(name="Criterion", description="What was looked at. Empty for the whole", options=ONCE)
    scale: StringProperty(
        name="Scale", description="Best score first, such as 10 to 1. Empty for the project's", options=ONCE,
        search=scale_choices, search_options={"SUGGESTION"},
    )  # fmt: skip
    is_measured: BoolProperty(name="Measured", description="A measured value, not a score", options=UNSEEN)


def draw_basis(layout: UILayout, judged: Any) -> None:
    split = layout.split(factor=0.22)
    split.prop(judged, "is_measured")
    row = split.row()
    if judged.is_measured:
        for name, label in (("unit", "Unit"), ("as_new", "As new"), ("limit", "Limit")):
            cell = row.split(factor=0.45, align=True)
            cell.label(text=label)
            cell.prop(judged, name, text="")
    else:
        row.prop(judged, "scale", text="", placeholder="Pick or type a scale")


def basis_of(judged: Any, *, in_dialog: bool) -> dict[str, str]:
    """A dialog keeps what was typed in the fields that it no longer shows."""
    shown = ("unit", "as_new", "limit") if judged.is_measured else ("scale",)
    return {name: getattr(judged, name) for name in (shown if in_dialog else ("scale", "unit", "as_new", "limit"))}


def last_used(latest: Snapshot) -> tuple[str, str]:
    """Return the scale and the inspector of the last inspection: in this sitting, or else in the model."""
    stated = (
        value
        for each in latest.inventory.values.values()
        for key, value in each.items()
        if keys.split(key)[0] == keys.INSPECTIONS
    )
    visit = _last.get(latest.model_ref) or max(
        (each for value in stated for each in value.content), key=lambda each: each.day, default=None
    )
    scales = (each.basis for each in (visit.criteria if visit else ()) if isinstance(each.basis, ConditionScale))
    scale = next(scales, None) or latest.inventory.setting(keys.CONDITION_SCALE)
    return scale.text if scale else "", (visit.inspector if visit else "") or signature()["author"]


def _meaning(latest: Snapshot, row: Any) -> str:
    """Which end of the scale is good, and what the score comes to. What is wrong is said below the rows."""
    said = []
    with suppress(core.Refusal):
        if row.scale.strip() and not row.is_measured:
            said.append(BUILT_IN_SCALES.get(parse_scale(row.scale), "The first score is new"))
        if row.value.strip():
            typed = Observation(row.value, row.criterion, **basis_of(row, in_dialog=True))
            if (share := read_observation(latest.inventory, (), typed).share()) is not None:
                standing = read_observation(latest.inventory, (), typed).standing() or 0
                limit = ", but no more than its age does, or five years" * (standing < 0.5)
                left = f"leaves {max(share, 0):.0%} of the estimated life{limit}" if standing else "is due now"
                said.append(f"{row.value.strip()} {left}")
    return " ".join(f"{each}." for each in said)


class ServiceLifeCriterion(Judged, PropertyGroup):
    value: StringProperty(name="Score or Value")


class _InspectionForm(Judged):
    """A script gives one criterion at a time, and those of one day join up. The dialog has a row for each."""

    value: StringProperty(name="Score or Value", options=ONCE)
    day: StringProperty(name="Date", description="YYYY-MM-DD", options=ONCE)
    inspector: StringProperty(name="Inspector", options=ONCE)
    note: StringProperty(name="Note", options=ONCE)
    years_left: StringProperty(name="Years Left", description="Your own estimate. It wins over the score", options=ONCE)
    act_in: StringProperty(
        name="Year to Act", description="The year of the remedy. It wins over the score", options=ONCE
    )
    remedy: EnumProperty(name="Remedy", items=_REMEDIES, options=ONCE)
    cost: StringProperty(name="Cost", description="Of the remedy, for one element", options=ONCE)
    urgency: EnumProperty(name="Urgency", items=_URGENCIES, options=ONCE)
    photos: StringProperty(name="Photographs", description="Their files, separated by semicolons", options=UNSEEN)
    rows: CollectionProperty(type=ServiceLifeCriterion, options=UNSEEN)
    count: IntProperty(name="Number of Criteria", min=1, soft_max=_MOST_CRITERIA, default=1, options=UNSEEN)
    layout: UILayout

    def fill_rows(self, observations: list[Observation], scale: str) -> None:
        self.count = max(1, len(observations))
        for each in (*observations, *[Observation("", scale=scale)] * _MOST_CRITERIA):
            row = self.rows.add()
            row.value, row.criterion, row.scale, row.unit, row.as_new, row.limit = map(str, each)
            row.is_measured = bool(each.limit)

    def draw(self, context: Context) -> None:
        for name in ("day", "inspector", "note"):
            self.layout.prop(self, name)
        for row in self.rows[: self.count]:
            box = self.layout.box().column()
            split = box.split(factor=0.6)
            split.prop(row, "criterion", text="", placeholder="What was looked at (optional)")
            split.prop(row, "value", text="", placeholder="Value" if row.is_measured else "Score")
            draw_basis(box, row)
            if (latest := snapshot.peek()) and (meaning := _meaning(latest, row)):
                paragraph(box, meaning, _WIDTH - 30)
        self.layout.prop(self, "count")
        row = self.layout.row()
        row.prop(self, "years_left", text="", placeholder="Years left (optional)")
        row.prop(self, "act_in", text="", placeholder="Or the year to act")
        row = self.layout.row()
        row.prop(self, "remedy", text="")
        if self.remedy != _NONE:
            row.prop(self, "cost", text="", placeholder="Cost for each")
        row.prop(self, "urgency", text="")
        draw_refusal(self.layout, self._check, _WIDTH)

    def _check(self, latest: Snapshot) -> None:
        read_day(self.day)
        self.verdict()
        for each in self.observations():
            if read_observation(latest.inventory, (), each).basis is None:
                raise core.Refusal("score-needs-scale", value=each.value)

    def verdict(self) -> Verdict:
        cost = "" if self.rows and self.remedy == _NONE else self.cost
        return core.parse_verdict(
            self.years_left, self.act_in, self.remedy.removeprefix(_NONE), cost, self.urgency.removeprefix(_NONE)
        )

    def observations(self) -> list[Observation]:
        rows = [row for row in self.rows[: self.count] if row.value.strip()] if self.rows else [self]
        rows = rows if self.rows or self.value or self.verdict().is_empty else []
        return [Observation(row.value, row.criterion, **basis_of(row, in_dialog=bool(self.rows))) for row in rows]


class SERVICE_LIFE_OT_record_inspection(_InspectionForm, PartOperator):
    """Record what was found. From then on the residual life goes by condition"""

    bl_idname = "service_life.record_inspection"
    bl_label = "Record Inspection"

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        scale, inspector = last_used(latest)
        self.day, self.inspector = self.day or str(date.today()), self.inspector or inspector
        earlier = next(
            (each for each in core.history_entries(latest.assessment, subject_ids[0]) if each.observations), None
        )
        # The same criteria as last time, so that they make a trend.
        self.fill_rows([each._replace(value="") for each in earlier.observations] if earlier else [], scale)
        title = f"Inspection of {subjects_text(latest.inventory, subject_ids)}"
        return self.ask(context, title, f"Record for {reach_text(latest, subject_ids, keys.INSPECTIONS)}", _WIDTH)

    def draw(self, context: Context) -> None:
        self.draw_part(context)
        super().draw(context)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        said = {"inspector": self.inspector, "note": self.note, "part": self.part}
        said |= {"day": self.day, "verdict": self.verdict(), "photos": self.photos.split(";")}
        change = core.record_inspection(latest.inventory, subject_ids, self.observations(), **said)
        if value := change.edits[0].value:
            _last.clear()
            _last[latest.model_ref] = next(each for each in value.content if each.day == read_day(self.day))
        return self.apply(
            context,
            latest,
            change,
            Message("inspection-recorded", subjects=subjects_text(latest.inventory, subject_ids, self.part)),
        )


class SERVICE_LIFE_OT_correct_inspection(_InspectionForm, FormOperator):
    """Change this inspection"""

    bl_idname = "service_life.correct_inspection"
    bl_label = "Correct Inspection"

    entry: StringProperty(name="Entry", description="Its id in the history", options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        subject_id = find_entry(latest.inventory, self.entry)[0]
        entry = next(each for each in core.history_entries(latest.assessment, subject_id) if each.id == self.entry)
        self.day, self.inspector, self.note = str(entry.day), entry.inspector, entry.note
        self.fill_rows(list(entry.observations), last_used(latest)[0])
        for name, stated in zip(_VERDICT, entry.verdict, strict=False):
            if stated not in (None, "normal"):
                setattr(self, name, f"{stated:.10g}" if isinstance(stated, float) else str(stated))
        return self.ask(context, self.bl_label, "Correct", _WIDTH)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        given = {
            name: getattr(self, name) for name in ("day", "inspector", "note") if self.properties.is_property_set(name)
        }
        criteria = self.observations() if self.rows or self.value else None
        old = getattr(find_entry(latest.inventory, self.entry).record, "verdict", Verdict())
        if self.rows or any(map(self.properties.is_property_set, _VERDICT)):
            given["verdict"] = self.verdict()._replace(photos=old.photos) if self.rows else old.joined(self.verdict())
        given["photos"] = self.photos.split(";")
        return self.apply(
            context,
            latest,
            core.correct_inspection(latest.inventory, self.entry, criteria, **given),
            Message("corrected"),
        )


class SERVICE_LIFE_OT_add_photos(FileOperator):
    """Link photographs to this inspection. They stay where they are, so keep them with the model"""

    bl_idname = "service_life.add_photos"
    bl_label = "Add Photographs"

    entry: StringProperty(name="Entry", description="Its id in the history", options=UNSEEN)
    files: CollectionProperty(type=OperatorFileListElement, options=UNSEEN)
    filter_glob: StringProperty(default="*.jpg;*.jpeg;*.png;*.webp", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        photos = [str(Path(self.path).with_name(each.name)) for each in self.files if each.name] or [self.path]
        return self.apply(
            context, latest, core.correct_inspection(latest.inventory, self.entry, photos=photos), Message("corrected")
        )


class SERVICE_LIFE_OT_delete_entry(ModelOperator):
    """Delete this from the history"""

    bl_idname = "service_life.delete_entry"
    bl_label = "Delete Entry"

    entry: StringProperty(name="Entry", description="Its id in the history", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(context, latest, core.delete_entry(latest.inventory, self.entry), Message("deleted"))


class SERVICE_LIFE_OT_set_triggers(Judged, AimedOperator):
    """Set the score or value at which maintenance, and replacement, are called for"""

    bl_idname = "service_life.set_triggers"
    bl_label = "Set Triggers"

    maintenance: StringProperty(name="Maintain At", options=ONCE)
    replacement: StringProperty(name="Replace At", options=ONCE)
    in_dialog: BoolProperty(options=UNSEEN)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.in_dialog = True
        return self.ask(
            context, f"Triggers for {subjects_text(latest.inventory, self.aimed(context, latest))}", "Set", _WIDTH
        )

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "criterion", placeholder="Empty for every criterion")
        self.layout.prop(self, "maintenance")
        self.layout.prop(self, "replacement")
        draw_basis(self.layout, self)
        paragraph(
            self.layout, "With no scale, the levels are on the criterion's last one, or the project's.", _WIDTH - 20
        )

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        levels = {"maintenance": self.maintenance, "replacement": self.replacement} | basis_of(
            self, in_dialog=self.in_dialog
        )
        change = core.set_triggers(latest.inventory, self.aimed(context, latest), self.criterion, **levels)
        return self.apply(context, latest, change, Message("triggers-set"))


class SERVICE_LIFE_OT_clear_triggers(AimedOperator):
    """Remove these levels"""

    bl_idname = "service_life.clear_triggers"
    bl_label = "Clear Triggers"

    criterion: StringProperty(name="Criterion", description="Leave it out to clear all", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        criterion = self.criterion if self.properties.is_property_set("criterion") else None
        change = core.clear_triggers(latest.inventory, self.aimed(context, latest), criterion)
        return self.apply(context, latest, change, Message("triggers-cleared"))
