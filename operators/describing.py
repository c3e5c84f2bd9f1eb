"""The questions about the building, which are asked once after the first fill."""

from datetime import date
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.actions.describing import answers_of
from ..core.fields.table import FIELDS
from ..core.library.grade_suggestions import site_presets
from ..core.method.inputs import keys
from ..core.method.inputs.values import Change
from ..core.method.inputs.weather import stored_weather
from ..core.method.plan.forecasts import DEFAULT_PERIOD
from ..core.support.messages import Message
from ..scene.choices import stable
from ..scene.snapshot import Snapshot
from ..scene.text import paragraph
from ..scene.weather_preview import PREVAILING_ITEMS
from .base import ONCE, Outcome, draw_refusal
from .jobs import JobOperator
from .retyping import FormOperator
from .weather import surveying

if TYPE_CHECKING:
    from ..core.building.weather_survey import WeatherSurvey

_WIDTH, _UNKNOWN = 440, "none"
_PRESETS = {each.name: each for each in site_presets()}
_SITES = stable(
    [(_UNKNOWN, "Not Known", ""), *((each.name, each.label, each.description) for each in _PRESETS.values())]
)
_SIDES = stable([(_UNKNOWN, "Not Known", "Every side takes the site's grade"), *PREVAILING_ITEMS])
_TERRAIN_OF_SITE = {"coastal": "coast", "seafront": "coast", "upland": "country"}


def _is_past(year: str) -> bool:
    return bool(year.strip()) and FIELDS[keys.COMPLETION_DATE].parse(year) <= date.today()


def _stage_changed(self: Any, context: Context) -> None:
    try:
        if _is_past(self.year) != (self.stage == "EXISTING") or not self.year:
            self.year = "" if self.stage == "EXISTING" else str(date.today().year + 1)
    except core.Refusal:
        self.year = ""


class SERVICE_LIFE_OT_describe_building(FormOperator, JobOperator):
    """Say how old the building is, how long it is to last, and where it stands"""

    bl_idname = "service_life.describe_building"
    bl_label = "Describe the Building"

    stage: EnumProperty(
        name="It is", items=[("NEW", "A New Design", ""), ("EXISTING", "An Existing Building", "")], options=ONCE,
        update=_stage_changed,
    )  # fmt: skip
    year: StringProperty(name="Year", description="When it was, or will be, finished", options=ONCE)
    design_life: StringProperty(name="Design life", description="How many years it is meant to last", options=ONCE)
    site: EnumProperty(name="Site", items=_SITES, default=_UNKNOWN, options=ONCE)
    prevailing: EnumProperty(
        name="Weather side",
        description="Where the rain mostly comes from",
        items=_SIDES,
        default=_UNKNOWN,
        options=ONCE,
    )
    assume_replaced: BoolProperty(
        name="Parts were replaced when due", description=FIELDS[keys.ASSUME_REPLACED].help, options=ONCE
    )

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        known = answers_of(latest.inventory)
        self.stage = "EXISTING" if _is_past(known.year) else "NEW"
        self.year, self.design_life = known.year or self.year, known.design_life or str(DEFAULT_PERIOD)
        self.site, self.prevailing = known.site or _UNKNOWN, known.prevailing or _UNKNOWN
        self.assume_replaced = latest.inventory.setting(keys.ASSUME_REPLACED, False)
        return self.ask(context, "About the Building", "Done", _WIDTH)

    def draw(self, context: Context) -> None:
        layout, is_existing = self.layout, self.stage == "EXISTING"
        layout.row().prop(self, "stage", expand=True)
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(self, "year", text="Built in" if is_existing else "To be finished in", placeholder="Such as 1985")
        if is_existing:
            layout.prop(self, "assume_replaced")
        layout.prop(self, "design_life", text="Meant to last (years)")
        layout.prop(self, "site")
        layout.prop(self, "prevailing", text="Rain mostly from")
        paragraph(layout, "Everything else follows from these. You can change them later, under Building.", _WIDTH - 20)
        if self.year.strip():
            draw_refusal(layout, self._change, _WIDTH)

    def _change(self, latest: Snapshot) -> Change:
        inventory = latest.inventory
        if self.stage == "EXISTING" and not _is_past(self.year):
            raise core.Refusal("existing-needs-year")
        site = self.site.removeprefix(_UNKNOWN)
        change = core.describe_building(inventory, year=self.year, design_life=self.design_life, site=site)
        if self.properties.is_property_set("assume_replaced") and self.assume_replaced != inventory.setting(
            keys.ASSUME_REPLACED, False
        ):
            change += core.set_value(inventory, [inventory.project_id], keys.ASSUME_REPLACED, self.assume_replaced)
        return change

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        change, done, before = self._change(latest), Message("building-described"), answers_of(latest.inventory)
        described, stored = latest.inventory.after(change), stored_weather(latest.inventory)
        if self.prevailing == _UNKNOWN and before.prevailing and self.properties.is_property_set("prevailing"):
            change += core.clear_weather(described)
        if self.prevailing == _UNKNOWN or (
            self.prevailing == before.prevailing and self.site in (before.site, _UNKNOWN)
        ):
            return self.apply(context, latest, change, done)
        terrain = "" if stored and self.site == before.site else _TERRAIN_OF_SITE.get(self.site, "suburb")
        weather = core.choose_weather(described, prevailing=self.prevailing, terrain=terrain)

        def finish(survey: "WeatherSurvey") -> Outcome:
            return self.apply(bpy.context, latest, change + core.grade_weather(described, survey, weather).change, done)

        return self.start(context, surveying(latest), finish)
