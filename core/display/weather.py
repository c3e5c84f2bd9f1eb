"""The weather in words and classes."""

from collections import Counter
from collections.abc import Iterable

from ..method.inputs.inventory import Inventory
from ..method.inputs.weather import COMPASS, FREE, UP, SiteWeather, Terrain, Weathering, stored_weather, weathering_in
from ..method.lives.driving_rain import grades_worse, mean_wall_rain, roughness, wall_rain
from ..method.numbers.distribution import Floats
from .columns import Columns
from .palette import BY_DIRECTION, CALM, WORST_TO_BEST

TERRAINS = {
    Terrain.COAST: "Sea or lake shore",
    Terrain.COUNTRY: "Open country",
    Terrain.SUBURB: "Suburb or forest",
    Terrain.CITY: "City",
}
DIRECTIONS = {key: word.capitalize() for key, word in COMPASS.items()} | {UP: "The sky", FREE: "Stands free"}
_NO_WEATHER = ("No weather", CALM)
_STEPS = ("Severe weather", "Weather side", "As the site", "Little rain", "Hardly any rain")
WEATHER_CLASSES = (*zip(_STEPS, WORST_TO_BEST, strict=False), _NO_WEATHER)
DIRECTION_CLASSES = (*zip(DIRECTIONS.values(), BY_DIRECTION, strict=True), _NO_WEATHER)


def weather_classes(columns: Columns, *, by_direction: bool) -> Floats:
    """Return each element's position among the classes. All are unknown until the weather has been worked out."""
    inventory = columns.assessment.inventory
    weather = stored_weather(inventory)

    def position(element_id: int, _: object) -> float | None:
        found = weathering_in(inventory.stated(element_id))
        if weather is None or (found is None and columns.assessment.results[element_id].estimate.exposure.is_exposed):
            return None
        if found is None or not found.is_reached:
            return len(DIRECTIONS if by_direction else _STEPS)
        return list(DIRECTIONS).index(found.faces) if by_direction else 2 - grades_worse(found.rain, weather.limits)

    return columns.of_elements(("weather", by_direction), position)


def facing(inventory: Inventory, direction: str) -> list[int]:
    found = ((id_, weathering_in(inventory.stated(id_))) for id_ in inventory.elements)
    return [id_ for id_, each in found if each and each.faces == direction]


def rain_on_walls(weather: SiteWeather) -> dict[str, float]:
    """Return the rain on an open wall of each direction, as times the mean."""
    climate = weather.climate
    return {key: wall_rain(climate, 45 * at) / mean_wall_rain(climate) for at, key in enumerate(COMPASS)}


def climate_text(weather: SiteWeather) -> str:
    wettest, times = max(rain_on_walls(weather).items(), key=lambda each: each[1])
    litres = times * mean_wall_rain(weather.climate) * roughness(weather.terrain)
    amount = "" if weather.climate.prevailing else f", or {litres:,.0f} l/m² a year near the ground"
    return f"{weather.climate.name}. A wall that faces {COMPASS[wettest]} gets {times:.1f} times the mean rain{amount}."


def method_text(weather: SiteWeather) -> str:
    least, little, much, most = (f"{each:g}" for each in weather.limits)
    return (
        f"{weather.climate.name}; {TERRAINS[weather.terrain].lower()}. By our convention, an outer part is one grade"
        f" worse than the site from {much} times the mean driving rain, and two from {most}. It is one better"
        f" under {little}, and two under {least}"
    )


def direction_rows(weatherings: Iterable[Weathering], weather: SiteWeather) -> list[list[str]]:
    """Count the elements of each direction that are worse than the site, like it, and better."""
    steps = ((each.faces, grades_worse(each.rain, weather.limits)) for each in weatherings)
    counts, rain = Counter((faces, (step > 0) - (step < 0)) for faces, step in steps), rain_on_walls(weather)
    return [
        [label, f"{rain[key]:.2f}" if key in rain else "", *(f"{counts[key, side]:,}" for side in (1, 0, -1))]
        for key, label in DIRECTIONS.items()
    ]
