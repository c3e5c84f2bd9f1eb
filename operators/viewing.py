"""The legend's buttons, band limits, the x-ray, and selecting what has no life."""

from collections.abc import Iterable
from math import floor

from bpy.props import IntProperty, StringProperty
from bpy.types import Context, Operator

from ..core.display.captions import weakest_parts
from ..core.display.looks import Look, look_of
from ..core.display.modes import MODES, parse_limits
from ..core.method.plan.forecasts import Member
from ..core.support.messages import Message, Refusal
from ..scene import objects, sync
from ..scene.properties import MOST_BANDS
from ..scene.snapshot import Snapshot
from ..scene.view import choice, view_of, view_settings
from .base import FINISHED, ONCE, ModelOperator, Outcome


def select_elements(operator: Operator, context: Context, latest: Snapshot, element_ids: list[int]) -> Outcome:
    count = objects.select(context, latest, element_ids)
    rest = Message("some-not-selectable", count=len(element_ids) - count) if count < len(element_ids) else ""
    operator.report({"WARNING" if rest else "INFO"}, Message("selected", count=count, rest=rest))
    return FINISHED


def select_members(
    operator: Operator, context: Context, latest: Snapshot, members: Iterable[Member], *, with_pieces: bool = False
) -> Outcome:
    """Select those that are in the open model. Linked elements have no objects of their own."""
    every = list(members)
    own = [each.element_id for each in every if not each.model]
    select_elements(operator, context, latest, latest.inventory.with_pieces(own) if with_pieces else own)
    if len(own) < len(every):
        operator.report({"INFO"}, Message("some-linked", count=len(every) - len(own)))
    return FINISHED


class _BandOperator(ModelOperator):
    band: IntProperty(name="Band", description="Its row in the legend, from 0", min=0, options=ONCE)

    def look(self) -> Look:
        sync.refresh(waits=True)
        if sync.state.look is None:
            raise Refusal("colours-off")
        if self.band >= len(sync.state.look.legend.bands):
            raise Refusal("no-such-band", band=self.band)
        return sync.state.look


class SERVICE_LIFE_OT_select_band(_BandOperator):
    """Select the elements in this band"""

    bl_idname = "service_life.select_band"
    bl_label = "Select Band"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return select_elements(self, context, latest, self.look().colourings[0].members(self.band))


class SERVICE_LIFE_OT_hide_band(_BandOperator):
    """Hide this band, or show it again"""

    bl_idname = "service_life.hide_band"
    bl_label = "Hide Band"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        view_settings().hidden_bands[self.band] = not self.look().legend.bands[self.band].is_hidden
        return FINISHED


class SERVICE_LIFE_OT_isolate_band(_BandOperator):
    """Show only this band. Click again to show all"""

    bl_idname = "service_life.isolate_band"
    bl_label = "Isolate Band"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        is_alone = [at for at, band in enumerate(self.look().legend.bands) if not band.is_hidden] == [self.band]
        view_settings().hidden_bands = [not is_alone and band != self.band for band in range(MOST_BANDS)]
        return FINISHED


class SERVICE_LIFE_OT_set_bands(ModelOperator):
    """Change where the bands start"""

    bl_idname = "service_life.set_bands"
    bl_label = "Band Limits"

    limits: StringProperty(name="Limits", description="Rising numbers. Empty for the standard ones", options=ONCE)

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        view = view_of(latest)
        self.limits = "; ".join(f"{limit:g}" for limit in view.limits or MODES[view.mode].limits)
        return self.ask(context, f"Bands of {MODES[view.mode].label}", "Set")

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "limits")
        self.layout.label(text="Up to five rising numbers. Empty brings the standard ones back.")

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        settings = view_settings()
        mode, own = MODES[settings.colour_by], settings.band_limits
        if mode.classes:
            raise Refusal("mode-has-no-limits", mode=mode.label)
        limits = parse_limits(self.limits) if self.limits.strip() else ()
        if mode.key in own:
            own.remove(own.find(mode.key))
        if limits:
            entry = own.add()
            entry.name, entry.limits = mode.key, self.limits
        settings.hidden_bands = (False,) * MOST_BANDS
        return FINISHED


class SERVICE_LIFE_OT_xray(ModelOperator):
    """Show what is short-lived through the rest of the building, or stop doing so"""

    bl_idname = "service_life.xray"
    bl_label = "X-Ray"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        settings = view_settings()
        if not settings.use_below and not settings.is_property_set("below"):
            # The usual limit would show nothing of a building that has no finishes or services.
            weakest = weakest_parts(look_of(latest.columns(choice()), view_of(latest)))
            if weakest and (weakest[0].years >= settings.below or weakest[-1].years == settings.below):
                settings.below = floor(weakest[-1].years) + 1
        settings.use_below, settings.show_colours = not settings.use_below, True
        return FINISHED


class SERVICE_LIFE_OT_show_everything(ModelOperator):
    """Stop showing only this finding, match or year"""

    bl_idname = "service_life.show_everything"
    bl_label = "Show Everything"
    bl_options: set[str] = set()

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        sync.focus_on(latest, None)
        return FINISHED


class SERVICE_LIFE_OT_select_unknown(ModelOperator):
    """Select the elements that have no life"""

    bl_idname = "service_life.select_unknown"
    bl_label = "Select"

    group: StringProperty(name="Group", description="Its name in the coverage list. Empty for all", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        gaps = [id_ for label, ids in latest.coverage().gaps if self.group in ("", label) for id_ in ids]
        return select_elements(self, context, latest, gaps)
