"""Driving rain by direction, height and terrain, after ISO 15927-3. The step from it to a grade is our convention."""

from bisect import bisect_right
from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np

from ...support.messages import Refusal
from ...support.text import squash
from ..inputs.factors import GradeScale, grade_number
from ..inputs.weather import COMPASS, DEFAULT_LIMITS, FREE, ROSE_SIZE, UP, Climate, SiteWeather, Terrain, Weathering
from ..numbers.distribution import Floats
from ..numbers.notation import parse_numbers

SECTORS = 12  # the directions that rays are cast in, clockwise from true north
STEEPEST_ROOF = 60  # degrees
# The factor K, the roughness length and the least height.
_PROFILES = {
    Terrain.COAST: (0.17, 0.01, 2),
    Terrain.COUNTRY: (0.19, 0.05, 4),
    Terrain.SUBURB: (0.22, 0.3, 8),
    Terrain.CITY: (0.24, 1, 16),
}
_CONCENTRATION = 2  # puts two thirds of the rain in the quarter round the prevailing wind
_ANGLES = np.arange(ROSE_SIZE) * 2 * np.pi / ROSE_SIZE


class Face(NamedTuple):
    """The part of an element's outer surface that looks one way."""

    azimuth: float  # degrees
    slope: float
    height: float
    caught: Floats  # for each sector, how squarely the rain that gets there meets it
    free: Floats  # the same with nothing in the way
    points: int  # that were found open on it

    @property
    def is_roof(self) -> bool:
        return self.slope < STEEPEST_ROOF

    def looks_like(self, other: "Face") -> bool:
        is_near = abs((self.azimuth - other.azimuth + 180) % 360 - 180) < 50
        return self.is_roof == other.is_roof and (self.is_roof or is_near)


def chosen_climate(prevailing: str) -> Climate:
    names = {squash(each): key for key, word in COMPASS.items() for each in (key, word)}
    if (key := names.get(squash(prevailing))) is None:
        raise Refusal("no-such-direction", text=prevailing, options=", ".join(COMPASS))
    rose = np.exp(_CONCENTRATION * np.cos(_ANGLES - list(COMPASS).index(key) * np.pi / 4))
    return Climate(f"Wind from the {COMPASS[key]}", tuple(rose.round(3).tolist()), key)


def measured_climate(name: str, directions: Floats, speeds: Floats, rain: Floats, years: float) -> Climate:
    """Sum the hours of a weather file. The wind is in degrees and m/s, and the rain in mm."""
    amounts, places = 2 / 9 * speeds * rain ** (8 / 9) / years, directions * ROSE_SIZE / 360
    before, share = places.astype(int), places % 1
    shares = ((before, 1 - share), (before + 1, share))
    rose = sum(np.bincount(at % ROSE_SIZE, amounts * part, ROSE_SIZE) for at, part in shares)
    return Climate(name, tuple(np.round(rose, 2).tolist()))


def wall_rain(climate: Climate, azimuth: float) -> float:
    """Return the rain on a wall in open country that faces this way, in the rose's unit."""
    return float(np.maximum(np.cos(_ANGLES - np.radians(azimuth)), 0) @ climate.rose)


def mean_wall_rain(climate: Climate) -> float:
    return sum(climate.rose) / np.pi


def roughness(terrain: Terrain, height: float = 0) -> float:
    """Return the wind at a height, as a share of that in the weather file."""
    factor, length, least = _PROFILES[terrain]
    return factor * log(max(height, least) / length)


def weathering_of(faces: Sequence[Face], weather: SiteWeather) -> Weathering:
    """The wettest of an element's main faces speaks for it. The first is the largest, and says if it is a roof."""
    climate, step = weather.climate, ROSE_SIZE // SECTORS
    # The least weight keeps a figure for the shelter of a wall that no rain comes at.
    weights = np.roll(climate.rose, step // 2).reshape(SECTORS, step).sum(axis=1) + 1e-3 * sum(climate.rose)

    def on(face: Face) -> Weathering:
        is_roof, reached = face.is_roof, weights @ face.caught / max(weights @ face.free, 1e-12)
        # The life of a roofing already assumes all the rain, from whichever side.
        open_rain = 1 if is_roof else wall_rain(climate, face.azimuth) / mean_wall_rain(climate)
        rain = open_rain * reached * roughness(weather.terrain, face.height) / roughness(weather.terrain)
        name = UP if is_roof else list(COMPASS)[round(face.azimuth / 45) % len(COMPASS)]
        figures = round(face.height, 1), round(float(1 - reached), 2), round(float(rain), 2)
        return Weathering(name, round(face.azimuth) % 360, round(face.slope), *figures)

    every = [on(face) for face in faces if face.is_roof == faces[0].is_roof]
    wettest = max(every, key=lambda each: each.rain)
    turns = (abs((each.azimuth - wettest.azimuth + 180) % 360 - 180) for each in every)
    return wettest._replace(faces=FREE) if wettest.faces != UP and max(turns) > 135 else wettest


def grades_worse(rain: float, limits: Sequence[float]) -> int:
    """Return by how many grades a part is worse than its site, from -2 to 2."""
    return bisect_right(limits, rain) - len(limits) // 2


def shifted_grade(scale: GradeScale, site_grade: str | None, worse: int) -> str:
    """Go along the scale from the site's grade, or with none from the neutral one, and stop at its ends."""
    ranked, number = sorted(scale, key=lambda each: each[1]), grade_number(scale, site_grade or "") or 1
    at = min(range(len(ranked)), key=lambda each: abs(ranked[each][1] - number))
    return ranked[min(max(at - worse, 0), len(ranked) - 1)][0]


def parse_rain_limits(text: str) -> tuple[float, ...]:
    limits = parse_numbers(text)
    if len(limits) != len(DEFAULT_LIMITS) or sorted(limits) != list(limits) or limits[0] < 0:
        raise Refusal("rain-limits", text=text)
    return limits
