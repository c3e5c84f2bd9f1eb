"""Try another product, life, grade, price or maintenance regime, and see the outcome before anything is written."""

from functools import partial
from statistics import mode
from typing import Any

from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, UILayout

from .. import core
from ..core.actions.aiming import elements_reached
from ..core.actions.options import Option, option_names
from ..core.actions.trials import built_up_pieces, layer_to_try, with_the_layer
from ..core.display.explanation import content_text
from ..core.display.options import OptionRow, comparison_notes, option_rows
from ..core.display.rates import RateRow
from ..core.method.inputs.factors import FACTOR_OF_GRADE, FACTORS
from ..core.method.inputs.impacts import COST, Per
from ..core.method.inputs.roles import ROOFS
from ..core.method.inputs.values import Change
from ..core.method.plan.options import OptionComparison
from ..core.method.plan.planner import make_plan
from ..core.support.messages import Message
from ..core.support.wording import counted, sentence
from ..scene import snapshot
from ..scene.choices import held, stable
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph, right_label
from .aiming import PartOperator, parts_of_aimed, subjects_text
from .base import ONCE, UNSEEN, Outcome
from .jobs import JobOperator
from .library import find_row, picked_row, row_labels
from .rates import BASES

_WIDTH = 620
_UNCHANGED = "UNCHANGED"
_FACTORS = stable((factor.grade_key, f"{factor.letter}  {factor.label}", "") for factor in FACTORS)
_activities: dict[str, RateRow] = {}  # of the elements that the open dialog is about


def _grades(self: Any, context: Context | None) -> list[Any]:
    latest = snapshot.peek()
    scale = latest.inventory.grade_scale if latest else ()
    grades = ((name, f"{content_text(self.factor, name)}  (× {number:g})", "") for name, number in scale)
    return held((_UNCHANGED, "As it is", ""), *grades)


class SERVICE_LIFE_OT_what_if(PartOperator, JobOperator):
    """Try another product, life, grade or maintenance regime. Keep it as an option for the client, or apply it"""

    bl_idname = "service_life.what_if"
    bl_label = "What If"

    row: StringProperty(
        name="Product", description="A row of a library, with its life and any rates", options=ONCE,
        search=row_labels, search_options={"SUGGESTION"},
    )  # fmt: skip
    option: StringProperty(
        name="Option", description="Keep it under this name, and apply nothing. An option of that name is added to",
        options=ONCE,
    )  # fmt: skip
    ending: EnumProperty(
        name="Then", items=[("KEEP", "Keep as an Option", "To compare it in the report"), ("APPLY", "Apply Now", "")],
        options=UNSEEN,
    )  # fmt: skip
    everywhere: BoolProperty(
        name="Everywhere",
        description="Also where this layer is in elements of this kind that are not selected",
        options=ONCE,
    )
    life: StringProperty(name="Reference life", description="In years, or a range", options=ONCE)
    factor: EnumProperty(name="Factor", items=_FACTORS, default=FACTORS[-1].grade_key, options=ONCE)
    grade: EnumProperty(name="Grade", items=_grades, options=ONCE)
    cost: StringProperty(name="Cost", description="Of producing one", options=ONCE)
    carbon: StringProperty(name="Carbon", description="Of producing one, in kg CO₂e", options=ONCE)
    per: EnumProperty(name="Basis", items=BASES, default=Per.ITEM.name, options=ONCE)
    activity: StringProperty(
        name="Maintenance", description="One that it has, or a new one. A cost of 0 does without it", options=ONCE,
        search=lambda self, context, typed: list(_activities), search_options={"SUGGESTION"},
    )  # fmt: skip
    every: StringProperty(name="Every", description="The years between one time and the next", options=ONCE)
    activity_cost: StringProperty(name="Cost", description="Each time that it is done", options=ONCE)
    activity_carbon: StringProperty(name="Carbon", description="Each time that it is done, in kg CO₂e", options=ONCE)
    activity_per: EnumProperty(name="Basis", items=BASES, default=Per.ITEM.name, options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        """Measure first, since nothing can be cancelled from within the dialog."""
        self._subject_ids = self.aimed(context, latest)
        self._element_ids = elements_reached(latest.inventory, self._subject_ids)
        measure = partial(latest.takeoff.measure_all, latest.inventory.with_pieces(self._element_ids))
        return self.start_then_ask(context, measure, lambda _: self._open(context, latest))

    def _open(self, context: Context, latest: Snapshot) -> Outcome:
        inventory = latest.inventory
        unlike = {inventory.elements[id_]: id_ for id_ in self._element_ids}.values()
        rows = [row for id_ in unlike for row in core.rate_rows(inventory, id_)]
        _activities.clear()
        _activities.update({row.typed["name"]: row for row in rows if row.is_activity})
        self._picked = self.activity
        rates = [row for row in rows if not row.is_activity]
        prices = [row.typed["per"] for row in rates if row.typed["indicator"] == COST]
        if not self.properties.is_property_set("per"):  # so that a typed price compares with the present one
            self.per = Per(mode(prices or [latest.takeoff.usual_basis(id_) for id_ in unlike] or [Per.ITEM])).name
        self._suggested = None if self.properties.is_property_set("part") else self.part
        is_roof = any(inventory.elements[id_].class_group in ROOFS for id_ in unlike)
        self.ending, self.everywhere = self.ending, is_roof and not self.subject_id
        self.check(context)
        title = f"What if, for {subjects_text(inventory, self._subject_ids)}"
        return self.ask(context, title, "OK", _WIDTH)

    def check(self, context: Context) -> bool:
        """Blender calls this after each entry, so drawing has nothing to work out."""
        latest = snapshot.current()
        if self.activity != self._picked and (row := _activities.get(self.activity)):
            # Filled in, so that another interval alone can be tried.
            self.every, self.activity_cost, self.activity_carbon = map(row.typed.get, ("every", "cost", "carbon"))
            self.activity_per = Per(row.typed["per"]).name
        self._picked, self._other_count = self.activity, 0
        if self.part == self._suggested:  # until the user chooses a layer, it follows the product
            pieces, product = built_up_pieces(latest.inventory, self._subject_ids), self.row.strip()
            self.part = self._suggested = layer_to_try(
                latest.inventory, pieces, find_row(latest, product) if product else None
            )
        try:
            change = self._change(latest, self._subject_ids)
            nothing = make_plan([latest.assessment], [latest.takeoff], core.find_study([latest.assessment]), ())
            compared = core.compare_options(nothing, [Option("What if", change)]) if change.edits else None
            self._outcome: OptionComparison | str | None = compared
            self._other_count = len(self._others(latest, self._subject_ids))
        except core.Refusal as refusal:
            self._outcome = sentence(str(refusal))
        return True

    def draw(self, context: Context) -> None:
        layout = self.layout
        if self.part or len(parts_of_aimed(self, context)) > 1:
            _labelled(layout, "Layer").prop(self, "part", text="", icon="VIEWZOOM", placeholder="The whole element")
        if self._other_count:
            others = counted(self._other_count, "other like element")
            _labelled(layout, "").prop(self, "everywhere", text=f"Also in the {others} with this layer")
        _labelled(layout, "Product").prop(self, "row", text="", icon="VIEWZOOM", placeholder="Search the libraries")
        _labelled(layout, "Reference life").prop(
            self, "life", text="", placeholder="The product's" if self.row else "As it is"
        )
        row = _labelled(layout, "Grade")
        row.prop(self, "factor", text="")
        row.prop(self, "grade", text="")
        self._draw_amounts(_labelled(layout, "Price"), "")
        row = _labelled(layout, "Maintenance")
        row.prop(self, "activity", text="", placeholder="Pick or name an activity")
        row.prop(self, "every", text="", placeholder="Every how many years")
        if self.activity.strip():
            self._draw_amounts(_labelled(layout, "Each time"), "activity_")
        layout.separator()
        if isinstance(self._outcome, str):
            paragraph(layout, self._outcome, _WIDTH - 20, icon="ERROR")
        elif self._outcome:
            _draw_comparison(layout, self._outcome)
        else:
            paragraph(layout, "Choose a product or type a figure, and it is compared here.", _WIDTH - 20, icon="INFO")
        row = layout.row()
        row.prop(self, "ending", expand=True)
        if self.ending == "KEEP":
            layout.prop(self, "option", text="Name", placeholder=self._name(snapshot.current()))

    def _draw_amounts(self, row: UILayout, prefix: str) -> None:
        currency = latest.inventory.currency if (latest := snapshot.peek()) else ""
        for name, unit in (("cost", currency), ("carbon", "kg CO₂e")):
            cell = row.split(factor=0.6)
            cell.prop(self, f"{prefix}{name}", text="", placeholder=name.capitalize())
            cell.label(text=unit, translate=False)
        row.prop(self, f"{prefix}per", text="")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        change = self._change(latest, subject_ids)
        if self.ending == "KEEP" if self.properties.is_property_set("ending") else self.option.strip():
            name = self.option.strip() or self._name(latest)
            kept = core.keep_option(latest.inventory, name, change)
            return self.apply(context, latest, kept, Message("option-kept", name=name))
        return self.apply(
            context, latest, change, Message("applied", subjects=subjects_text(latest.inventory, subject_ids))
        )

    def _name(self, latest: Snapshot) -> str:
        """Name an option after what is tried, in a way that no other is named."""
        row = find_row(latest, self.row) if self.row.strip() else None
        grade = (
            self.grade != _UNCHANGED
            and f"{FACTOR_OF_GRADE[self.factor].label}: {content_text(self.factor, self.grade).lower()}"
        )
        name = (
            (row and row.component)
            or (self.life.strip() and f"Life of {self.life.strip()}")
            or grade
            or self.activity.strip()
            or "Option"
        )
        taken = latest.keep("option names", lambda: option_names(latest.inventory))
        return next(each for each in (name, *(f"{name} {at + 2}" for at in range(len(taken)))) if each not in taken)

    def _others(self, latest: Snapshot, ids: list[int]) -> list[int]:
        """List the unselected elements of the same kind with this layer. A click selects one slab of a roof."""
        elements, selected = latest.inventory.elements, set(latest.inventory.with_pieces(ids))
        groups = {elements[id_].class_group for id_ in selected}
        found = with_the_layer(latest.inventory, self.part)
        return [id_ for id_ in found if id_ not in selected and elements[id_].class_group in groups]

    def _change(self, latest: Snapshot, ids: list[int]) -> Change:
        ids = ids + self._others(latest, ids) if self.everywhere else ids
        amounts = {"cost": self.activity_cost, "carbon": self.activity_carbon, "per": Per[self.activity_per].value}
        return core.try_change(
            latest.inventory,
            ids,
            part=self.part if self.properties.is_property_set("part") else None,
            row=picked_row(latest, self.row) if self.row.strip() else None,
            life=self.life,
            grade=None if self.grade == _UNCHANGED else (self.factor, self.grade),
            cost=self.cost,
            carbon=self.carbon,
            per=Per[self.per].value,
            maintenance={"name": self.activity, "every": self.every, **amounts} if self.activity.strip() else None,
        )


def _labelled(layout: UILayout, label: str) -> UILayout:
    split = layout.split(factor=0.18)
    split.label(text=label)
    return split.row()


def _draw_comparison(layout: UILayout, comparison: OptionComparison) -> None:
    table = layout.box().column(align=True)
    for label, cells, best in (OptionRow("", ("As it is", "What if")), *option_rows(comparison)):
        split = table.split(factor=0.4)
        split.label(text=label)
        rest = split.split(factor=0.85)
        figures = rest.split()
        for text in cells:
            right_label(figures, text)
        right_label(rest, "" if best is None else "better" if best else "worse")
    paragraph(layout, " ".join(comparison_notes(comparison)), _WIDTH - 20)
