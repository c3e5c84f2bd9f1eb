"""The weather as it is being chosen in the panel. Nothing of it is in the model until it is applied."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import bpy
from bpy.props import EnumProperty, StringProperty
from bpy.types import Context, PropertyGroup

from .. import core
from ..core.display.weather import DIRECTIONS, TERRAINS
from ..core.method.inputs.weather import COMPASS, SiteWeather
from ..core.support.messages import Refusal
from . import snapshot, sync
from .snapshot import Snapshot
from .view import view_settings

if TYPE_CHECKING:
    from ..core.building.weather_grades import GradedWeather
    from ..core.building.weather_survey import WeatherSurvey

FROM_FILE = "FILE"
PREVAILING_ITEMS = [(key, DIRECTIONS[key], "") for key in COMPASS]
TERRAIN_ITEMS = [(key.value, label, "") for key, label in TERRAINS.items()]


@dataclass
class WeatherPreview:
    source: Snapshot
    survey: WeatherSurvey
    view_before: tuple[bool, str]  # whether the colours were on, and their mode
    weather: SiteWeather | None = None
    graded: GradedWeather | None = None
    problem: str = ""


_preview: WeatherPreview | None = None


def weather_form() -> Any:
    return bpy.context.window_manager.service_life_weather  # type: ignore[attr-defined]


def current_preview() -> WeatherPreview | None:
    """Any edit of the model ends the preview."""
    return _preview if _preview and _preview.source is snapshot.peek() else None


def start(latest: Snapshot, survey: WeatherSurvey, before: SiteWeather | None) -> None:
    global _preview
    form, settings, _preview = weather_form(), view_settings(), None
    if before:
        form.wind, form.terrain, form.epw = before.climate.prevailing or FROM_FILE, before.terrain.value, ""
        form.limits = "; ".join(f"{each:g}" for each in before.limits)
    _preview = WeatherPreview(latest, survey, (settings.show_colours, settings.colour_by))
    sync.state.focus = None
    settings.show_colours, settings.colour_by = True, "weather"
    _update(form, bpy.context)


def end(*, keeps_colours: bool) -> None:
    global _preview
    preview, _preview, sync.state.preview = _preview, None, None
    if preview and not keeps_colours:
        view_settings().show_colours, view_settings().colour_by = preview.view_before
    sync.refresh()


def _update(form: Any, context: Context) -> None:
    """The rays are cast once, so trying another wind is quick."""
    if (preview := current_preview()) is None:
        return
    latest, is_file = preview.source, form.wind == FROM_FILE
    try:
        epw, prevailing = (bpy.path.abspath(form.epw), "") if is_file else ("", form.wind)
        chosen = {"terrain": form.terrain, "limits": form.limits}
        preview.weather = core.choose_weather(latest.inventory, prevailing=prevailing, epw=epw, **chosen)
        if is_file and preview.weather.climate.prevailing:
            raise Refusal("weather-needs-climate")
        preview.graded, preview.problem = core.grade_weather(latest.inventory, preview.survey, preview.weather), ""
        sync.state.preview, sync.state.option = (latest, latest.after(preview.graded.change)), ""
    except Refusal as refusal:
        preview.weather, preview.graded, preview.problem, sync.state.preview = None, None, str(refusal), None
    sync.refresh()


class ServiceLifeWeatherForm(PropertyGroup):
    wind: EnumProperty(
        name="Rain from",
        description="Where the wind mostly comes from when it rains",
        items=[*PREVAILING_ITEMS, (FROM_FILE, "A Weather File", "An EPW file, as for an energy model")],
        default="SW",
        update=_update,
    )
    epw: StringProperty(name="File", description="An EPW weather file", subtype="FILE_PATH", update=_update)
    terrain: EnumProperty(name="Site", items=TERRAIN_ITEMS, default="suburb", update=_update)
    limits: StringProperty(
        name="Limits",
        description="Times the mean rain. Below the first two a part is better than the site by two grades or one."
        " From the last two it is worse by one or two",
        default="0.125; 0.6; 1.6; 3",
        update=_update,
    )


window_state = {"service_life_weather": ServiceLifeWeatherForm}
