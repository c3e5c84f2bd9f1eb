"""A site's driving rain, what of it reaches one element, and the text in which a model keeps both."""

import json
from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from math import isfinite
from typing import NamedTuple

from . import keys
from .factors import OUTDOOR
from .inventory import Inventory
from .values import Value

SOURCE = "Weather from geometry (Service Life's convention)"
COMPASS = {
    "N": "north", "NE": "north-east", "E": "east", "SE": "south-east",
    "S": "south", "SW": "south-west", "W": "west", "NW": "north-west",
}  # fmt: skip
UP, FREE = "UP", "FREE"  # what else a part can face: the sky, or more than one way
BURIED, ENCLOSED = "BURIED", "ENCLOSED"
ROSE_SIZE = 36
# Times the site's mean. From the first, a part is one grade better than the site and not two, and so on.
DEFAULT_LIMITS = (0.125, 0.6, 1.6, 3.0)


class Terrain(StrEnum):
    COAST = "coast"
    COUNTRY = "country"
    SUBURB = "suburb"
    CITY = "city"


class Climate(NamedTuple):
    """`rose` is the driving rain that comes from each tenth degree, clockwise from north, in open country."""

    name: str
    rose: tuple[float, ...]
    prevailing: str = ""  # if it was chosen. Else the rose is measured, in l/m² a year


class SiteWeather(NamedTuple):
    climate: Climate
    terrain: Terrain = Terrain.SUBURB
    limits: tuple[float, ...] = DEFAULT_LIMITS
    shapes: str = ""  # a checksum of what was surveyed

    @property
    def text(self) -> str:
        return json.dumps(
            self.climate._asdict() | {"terrain": self.terrain, "limits": self.limits, "shapes": self.shapes}
        )


class Weathering(NamedTuple):
    """What the weather does at one element."""

    faces: str  # one of COMPASS, UP, FREE, BURIED or ENCLOSED
    azimuth: int = 0  # degrees clockwise from true north
    slope: int = 0  # degrees; 90 for a wall
    height: float = 0  # metres above the ground
    shelter: float = 0  # the share of its rain that is kept off
    rain: float = 0  # times the site's mean
    grade: str = ""  # that was proposed for it, and stored

    @property
    def is_reached(self) -> bool:
        return self.faces not in (BURIED, ENCLOSED)

    @property
    def text(self) -> str:
        return json.dumps(self._asdict() if self.is_reached else {"faces": self.faces})

    @property
    def words(self) -> str:
        if not self.is_reached:
            return "it is under the ground" if self.faces == BURIED else "the weather does not reach it"
        shelter = f"{self.shelter:.0%} sheltered" if self.shelter >= 0.1 else "no shelter"
        where = f"{self.height:.0f} m up, {shelter}" if self.height >= 1 else f"at the ground, {shelter}"
        times = f"{self.rain:.{2 if self.rain < 0.95 else 1}f} times"
        if self.faces == UP:
            return f"faces the sky, {where}: {times} the rain on an open roof"
        faces = "stands free" if self.faces == FREE else f"faces {COMPASS[self.faces]}"
        return f"{faces}, {where}: {times} the site's mean driving rain"


def weathering_in(stated: Mapping[str, Value]) -> Weathering | None:
    return _parsed(value.content) if (value := stated.get(keys.WEATHERING)) else None


def has_proposed_grade(stated: Mapping[str, Value]) -> bool:
    """Tell whether the outdoor grade is the one that we stored. Once anyone changes it, it is theirs."""
    grade, weathering = stated.get(OUTDOOR.grade_key), weathering_in(stated)
    return bool(grade and weathering and (grade.source, grade.content) == (SOURCE, weathering.grade))


@lru_cache(maxsize=4096)
def _parsed(text: str) -> Weathering | None:
    try:
        found = Weathering(**json.loads(text))
        is_sound = found.faces in (*COMPASS, UP, FREE, BURIED, ENCLOSED) and all(map(isfinite, found[1:-1]))
    except (TypeError, ValueError):
        return None
    return found if is_sound else None


def stored_weather(inventory: Inventory) -> SiteWeather | None:
    try:
        stored = json.loads(inventory.setting(keys.SITE_WEATHER, ""))
        rose, limits = (tuple(map(float, stored[name])) for name in ("rose", "limits"))
        climate = Climate(str(stored["name"]), rose, stored["prevailing"])
        is_sound = len(rose) == ROSE_SIZE and 0 < sum(rose) < float("inf") and len(limits) == len(DEFAULT_LIMITS)
        is_sound &= climate.prevailing in ("", *COMPASS)
        return SiteWeather(climate, Terrain(stored["terrain"]), limits, str(stored["shapes"])) if is_sound else None
    except (KeyError, TypeError, ValueError):
        return None
