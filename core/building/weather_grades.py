"""From a survey of the weather to outdoor grades, which are set round the site's own."""

from typing import NamedTuple

from ..actions.proposed_grades import edits_to_store, with_proposal
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.inputs.weather import (
    BURIED,
    ENCLOSED,
    Climate,
    SiteWeather,
    Terrain,
    Weathering,
    stored_weather,
)
from ..method.lives.driving_rain import chosen_climate, grades_worse, parse_rain_limits, weathering_of
from ..method.lives.exposure import assumed_exposure
from ..support.files import PathLike
from ..support.messages import Message, Refusal
from .weather_survey import WeatherSurvey


class GradedWeather(NamedTuple):
    change: Change
    summary: Message
    weatherings: dict[int, Weathering]  # of the elements that are outdoors


def choose_weather(
    inventory: Inventory, *, prevailing: str = "", epw: PathLike = "", terrain: str = "", limits: str = ""
) -> SiteWeather:
    """Return the site's weather. What is not given is as in the last run. A weather file goes before a direction."""
    from ..tables.weather_files import read_epw

    before = stored_weather(inventory)
    climate: Climate | None = read_epw(epw) if epw else chosen_climate(prevailing) if prevailing else None
    if (climate := climate or (before.climate if before else None)) is None:
        raise Refusal("weather-needs-climate")
    if terrain and terrain.lower() not in tuple(Terrain):
        raise Refusal("no-such-terrain", text=terrain, options=", ".join(Terrain))
    weather = (before or SiteWeather(climate))._replace(climate=climate)
    weather = weather._replace(terrain=Terrain(terrain.lower())) if terrain else weather
    return weather._replace(limits=parse_rain_limits(limits)) if limits.strip() else weather


def grade_weather(inventory: Inventory, survey: WeatherSurvey, weather: SiteWeather) -> GradedWeather:
    """Propose an outdoor grade for each outer element. Only grades that were proposed before are ever replaced.

    >>> survey = survey_weather([(model, assess(inventory))])
    >>> apply_change(model, grade_weather(inventory, survey, choose_weather(inventory, prevailing="SW")).change)
    """
    text, outer = weather._replace(shapes=survey.shapes).text, {}
    edits = [Edit(inventory.project_id, keys.SITE_WEATHER, Value(text))] * (
        text != inventory.setting(keys.SITE_WEATHER)
    )
    for id_ in inventory.elements:
        found = None
        if id_ in survey.faces:
            found = outer[id_] = with_proposal(inventory, id_, weathering_of(survey.faces[id_], weather), weather)
        elif id_ in survey.surveyed and _may_be_outer(inventory, id_, survey):
            found = Weathering(BURIED if id_ in survey.buried else ENCLOSED)
        edits += edits_to_store(inventory, id_, found)
    steps = [grades_worse(each.rain, weather.limits) for each in outer.values() if each.grade]
    kept = len(outer) - len(steps)
    notes = (Message("weather-grades-kept", count=kept),) * bool(kept) + (
        Message("weather-no-roof"),
    ) * survey.lacks_roof
    worse, better = sum(each > 0 for each in steps), sum(each < 0 for each in steps)
    summary = Message("weather-graded", count=len(outer), worse=worse, better=better)
    return GradedWeather(Change(tuple(edits), notes), summary, outer)


def clear_weather(inventory: Inventory) -> Change:
    """Remove the proposed grades and all else that the survey stored."""
    edits = (edit for id_ in inventory.elements for edit in edits_to_store(inventory, id_, None))
    return Change((*edits, Edit(inventory.project_id, keys.SITE_WEATHER, None)))


def _may_be_outer(inventory: Inventory, element_id: int, survey: WeatherSurvey) -> bool:
    """That an element is indoors is stored only where it would otherwise be taken for outdoors."""
    wholes = inventory.assemblies(inventory.elements[element_id])
    return assumed_exposure(inventory, element_id).is_exposed or any(each in survey.faces for each in wholes)
