"""Work out the weather from the geometry, look at it, and apply its grades."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import EnumProperty, StringProperty
from bpy.types import Context

from .. import core
from ..core.display.weather import DIRECTIONS, facing
from ..core.method.inputs import keys
from ..core.method.inputs.weather import stored_weather
from ..core.support.messages import Message, Refusal
from ..scene import weather_preview
from ..scene.snapshot import Snapshot
from .base import FINISHED, ONCE, ModelOperator, Outcome
from .jobs import ModelJobOperator
from .viewing import select_elements

if TYPE_CHECKING:
    from ..core.building.weather_survey import WeatherSurvey


def surveying(latest: Snapshot) -> "Callable[[], WeatherSurvey]":
    parts, meshes = latest.parts, latest.meshes()
    return lambda: core.survey_weather(parts, meshes, latest.read_shapes())


class SERVICE_LIFE_OT_weather(ModelJobOperator):
    """Grade each outer element by the driving rain that reaches it. What you leave out is as in the last run"""

    bl_idname = "service_life.weather"
    bl_label = "Update Weather"

    prevailing: StringProperty(name="Rain From", description="Such as SW", options=ONCE)
    epw: StringProperty(name="Weather File", subtype="FILE_PATH", options=ONCE)
    terrain: StringProperty(name="Site", description="coast, country, suburb or city", options=ONCE)
    limits: StringProperty(name="Limits", description="The rain at which the grade changes", options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        chosen = {name: getattr(self, name) for name in ("prevailing", "terrain", "limits")}
        weather = core.choose_weather(latest.inventory, epw=bpy.path.abspath(self.epw), **chosen)

        def finish(survey: "WeatherSurvey") -> Outcome:
            graded = core.grade_weather(latest.inventory, survey, weather)
            return self.apply(bpy.context, latest, graded.change, graded.summary)

        self.warn_of_links(latest)
        return self.start(context, surveying(latest), finish)


class SERVICE_LIFE_OT_preview_weather(ModelJobOperator):
    """Find what the rain reaches, and show it on the building. Nothing changes until you apply it"""

    bl_idname = "service_life.preview_weather"
    bl_label = "Work Out the Weather"
    bl_options: set[Any] = set()

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        def show(survey: "WeatherSurvey") -> Outcome:
            weather_preview.start(latest, survey, stored_weather(latest.inventory))
            return FINISHED

        return self.start(context, surveying(latest), show)


class SERVICE_LIFE_OT_apply_weather(ModelOperator):
    """Store these grades in the model"""

    bl_idname = "service_life.apply_weather"
    bl_label = "Apply"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if (preview := weather_preview.current_preview()) is None or preview.graded is None:
            raise Refusal("weather-not-worked-out")
        outcome = self.apply(context, latest, preview.graded.change, preview.graded.summary)
        weather_preview.end(keeps_colours=True)
        return outcome


class SERVICE_LIFE_OT_cancel_weather(ModelOperator):
    """Leave the model as it is"""

    bl_idname = "service_life.cancel_weather"
    bl_label = "Cancel"
    bl_options: set[Any] = set()

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        weather_preview.end(keeps_colours=False)
        return FINISHED


class SERVICE_LIFE_OT_clear_weather(ModelOperator):
    """Remove the grades that were worked out from the weather. Those that a person set stay"""

    bl_idname = "service_life.clear_weather"
    bl_label = "Clear Weather"

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        return self.apply(context, latest, core.clear_weather(latest.inventory), Message("weather-cleared"))


class SERVICE_LIFE_OT_select_direction(ModelOperator):
    """Select the outer elements that face this way"""

    bl_idname = "service_life.select_direction"
    bl_label = "Select by Direction"

    direction: EnumProperty(name="Direction", items=[(*each, "") for each in DIRECTIONS.items()], options=ONCE)

    def run(self, context: Context, latest: Snapshot) -> Outcome:
        if not latest.inventory.setting(keys.SITE_WEATHER):
            raise Refusal("weather-not-worked-out")
        return select_elements(self, context, latest, facing(latest.inventory, self.direction))
