"""Enter, edit and remove rates of cost and carbon, and maintenance."""

from typing import Any

from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, UILayout

from .. import core
from ..core.display.rates import RateRow
from ..core.method.inputs import keys
from ..core.method.inputs.carbon import ASSUMPTIONS, assumptions_of
from ..core.method.inputs.impacts import (
    CARBON,
    COST,
    INDICATORS,
    MAINTENANCE,
    PRODUCTION,
    STAGE_OF_PHASE,
    USUAL_PHASES,
    Per,
    phase_label,
)
from ..core.method.inputs.values import Change
from ..core.support.messages import Message
from ..scene import snapshot
from ..scene.choices import stable
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from .aiming import PartOperator, reach_text, subjects_text
from .base import ONCE, UNSEEN, ModelOperator, Outcome, draw_refusal
from .retyping import FormOperator

_WIDTH = 460
_INDICATORS = stable((name, each.label, "") for name, each in INDICATORS.items())
_PHASE_WORDS = {PRODUCTION: "A new one", "OPERATION": "Each year of use", "REPLACEMENT": "A whole replacement"}
_PHASES = stable(
    (phase, _PHASE_WORDS.get(phase) or phase_label(phase), "")
    for phase in dict.fromkeys((*USUAL_PHASES, *STAGE_OF_PHASE))
)
BASES = stable((per.name, f"per {per}", "") for per in Per)
_CYCLE = ("lead_in", "duration", "lead_out")


def draw_amount(layout: UILayout, owner: Any, name: str, indicator: str, placeholder: str = "") -> None:
    latest = snapshot.peek()
    unit = INDICATORS[indicator].unit or (latest.inventory.currency if latest else "")
    label = INDICATORS[indicator].label
    layout.prop(owner, name, text=f"{label} ({unit})" if unit else label, placeholder=placeholder)


class _RateForm(PartOperator):
    per: EnumProperty(
        name="Unit", description="What the amount is for. Unless set, an item, or for a material a cubic metre",
        items=BASES, default=Per.ITEM.name, options=ONCE,
    )  # fmt: skip
    source: StringProperty(name="Source", description="The quote or declaration that it comes from", options=ONCE)
    replacing: StringProperty(description="The identifier of the row that this one takes the place of", options=UNSEEN)

    def change(self, latest: Snapshot, subject_ids: list[int]) -> Change:
        raise NotImplementedError

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        from ..core.ifc.encoding.impact_reading import default_basis

        self._subject_ids = self.aimed(context, latest)
        if not self.basis():
            self.per = default_basis(latest.inventory.subjects[self._subject_ids[0]].kind).name
        if edited := self.edited(latest):
            self.part = edited.part
            for name, typed in edited.typed.items():
                setattr(self, name, Per(typed).name if name == "per" else typed)
        title = f"{self.bl_label.removeprefix('Set ')} of {subjects_text(latest.inventory, self._subject_ids)}"
        return self.ask(context, title, f"Set for {reach_text(latest, self._subject_ids, keys.IMPACTS)}", _WIDTH)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        subject_ids = self.aimed(context, latest)
        done = Message(
            "set-on",
            what=self.bl_label.removeprefix("Set "),
            subjects=subjects_text(latest.inventory, subject_ids, self.part),
        )
        return self.apply(context, latest, self.change(latest, subject_ids), done)

    def basis(self) -> str:
        return Per[self.per].value if self.properties.is_property_set("per") else ""

    def edited(self, latest: Snapshot) -> RateRow | None:
        rows = core.rate_rows(latest.inventory, self.subject_id) if self.subject_id and self.replacing else []
        return next((row for row in rows if row.identifier == self.replacing), None)

    def draw_part(self, context: Context) -> None:
        if not self.replacing:  # a rate that is being edited stays on its part
            super().draw_part(context)

    def draw_rest(self, is_filled: bool) -> None:
        self.layout.prop(self, "per")
        self.layout.prop(self, "source", placeholder="A quote, a price book, a product declaration")
        if is_filled:
            draw_refusal(self.layout, lambda latest: self.change(latest, self._subject_ids[:1]), _WIDTH)


class SERVICE_LIFE_OT_set_rate(_RateForm):
    """State what a product costs or emits in one phase of its life"""

    bl_idname = "service_life.set_rate"
    bl_label = "Set Rate"

    indicator: EnumProperty(name="Rate of", items=_INDICATORS, default=COST, options=ONCE)
    amount: StringProperty(name="Amount", description="450, a range 400-520, or 400; 450; 520", options=ONCE)
    phase: EnumProperty(
        name="For", description="What the figure is for. A price is that of a new one, supplied and fitted",
        items=_PHASES, default=PRODUCTION, options=ONCE,
    )  # fmt: skip

    def draw(self, context: Context) -> None:
        self.draw_part(context)
        self.layout.prop(self, "indicator")
        self.layout.prop(self, "phase")
        draw_amount(self.layout, self, "amount", self.indicator, "450, or lowest; likely; highest")
        self.draw_rest(bool(self.amount.strip()))
        hint = "A rate of production is the price of a new one, and is incurred again at each replacement."
        paragraph(self.layout, hint, _WIDTH - 20)

    def change(self, latest: Snapshot, subject_ids: list[int]) -> Change:
        said = {
            "phase": self.phase,
            "per": self.basis(),
            "source": self.source,
            "replacing": self.replacing,
            "part": self.part,
        }
        return core.set_rate(latest.inventory, subject_ids, self.indicator, self.amount, **said)


class SERVICE_LIFE_OT_set_maintenance(_RateForm):
    """State a recurring activity, such as repainting every 6 years, with its cost and carbon"""

    bl_idname = "service_life.set_maintenance"
    bl_label = "Set Maintenance"

    name: StringProperty(name="Activity", options=ONCE)
    every: StringProperty(name="Every", description="In years, or such as 6 months. Empty for yearly", options=ONCE)
    cost: StringProperty(name="Cost", description="Each time that it is done", options=ONCE)
    carbon: StringProperty(name="Carbon", description="Each time that it is done, in kg CO₂e", options=ONCE)
    lead_in: StringProperty(name="Lead-in", description="The years before it starts", options=ONCE)
    duration: StringProperty(name="Duration", description="The years that it is spread over", options=ONCE)
    lead_out: StringProperty(name="Lead-out", description="The years after it, until the cycle restarts", options=ONCE)
    phase: EnumProperty(name="Phase", items=_PHASES, default=MAINTENANCE, options=UNSEEN)
    is_spread: BoolProperty(
        name="Spread over Time",
        description="Give a lead-in, duration and lead-out (ISO 15686-4 clause 8.3) in place of an interval",
        get=lambda self: self.get("spread", bool(self.lead_in or self.duration or self.lead_out)),
        set=lambda self, is_spread: self.__setitem__("spread", is_spread),
        options=UNSEEN,
    )

    def draw(self, context: Context) -> None:
        self.draw_part(context)
        self.layout.prop(self, "name", placeholder="Repainting")
        for name in _CYCLE if self.is_spread else ("every",):
            self.layout.prop(self, name, placeholder="Years")
        self.layout.prop(self, "is_spread")
        draw_amount(self.layout, self, "cost", COST, "Each time")
        draw_amount(self.layout, self, "carbon", CARBON, "Each time")
        self.draw_rest(bool(self.cost.strip() or self.carbon.strip()))

    def change(self, latest: Snapshot, subject_ids: list[int]) -> Change:
        # A dialog keeps what was typed in the fields that it no longer shows.
        times = ("every", *_CYCLE) if not self.options.is_invoke else _CYCLE if self.is_spread else ("every",)
        said = {
            name: getattr(self, name) for name in ("cost", "carbon", "source", "phase", "replacing", "part", *times)
        }
        others = edited.others if (edited := self.edited(latest)) else None
        return core.set_maintenance(latest.inventory, subject_ids, self.name, per=self.basis(), others=others, **said)


class SERVICE_LIFE_OT_remove_rate(ModelOperator):
    """Remove this rate or activity from the element, type or material that states it"""

    bl_idname = "service_life.remove_rate"
    bl_label = "Remove Rate"

    rate: StringProperty(name="Rate", description="The identifier of its row", options=UNSEEN)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(context, latest, core.remove_rate(latest.inventory, self.rate), Message("removed"))


class SERVICE_LIFE_OT_set_assumption(FormOperator):
    """Change what is assumed where the model does not tell. The generic carbon follows"""

    bl_idname = "service_life.set_assumption"
    bl_label = "Set Assumption"

    name: EnumProperty(
        name="Assumption", items=[(key, each.label, "") for key, each in ASSUMPTIONS.items()], options=ONCE
    )
    value: StringProperty(name="Value", description="Empty for the default", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        self.value = f"{assumptions_of(latest.inventory)[self.name]:g}"
        return self.ask(context, ASSUMPTIONS[self.name].label, "Set")

    def draw(self, context: Context) -> None:
        row, (_, default, unit) = self.layout.row(), ASSUMPTIONS[self.name]
        row.activate_init = True
        row.prop(self, "value", text=unit, placeholder=f"{default:g}")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(
            context, latest, core.set_assumption(latest.inventory, self.name, self.value), Message("assumption-set")
        )
