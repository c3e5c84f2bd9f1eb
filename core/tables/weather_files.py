"""The wind and rain of an EPW weather file."""

import csv
from pathlib import Path

import numpy as np

from ..method.inputs.weather import Climate
from ..method.lives.driving_rain import measured_climate
from ..method.numbers.distribution import Floats
from ..support.files import PathLike
from ..support.messages import Refusal
from ..support.text import one_line
from .grids import decode, read_bytes

_DIRECTION, _SPEED, _RAIN = 20, 21, 33  # columns
_MISSING = 999
_HOURS = 8760
_LEAST_KNOWN = 0.9
# Beyond these, a figure is no weather: mm in a year, mm in an hour, and m/s.
_DRIEST, _WETTEST, _HEAVIEST, _STRONGEST = 10, 12_000, 300, 60


def read_epw(path: PathLike) -> Climate:
    """Return the driving rain of a year of hourly weather. A file with no usable rain or wind is refused."""
    file = Path(path)
    lines = [each for each in decode(file, read_bytes(file, ".epw"), "").splitlines() if each.strip(" \t,;")]
    if not lines or not lines[0].lstrip('"').upper().startswith("LOCATION"):
        raise Refusal("not-an-epw", file=file.name)
    separator = lines[0].replace('"', "")[len("LOCATION") :].lstrip(" ")[:1] or ","  # a spreadsheet may have saved it
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    except (csv.Error, TypeError, ValueError) as error:
        raise Refusal("not-an-epw", file=file.name) from error
    hours = [row for row in rows if row[0].strip().isdecimal()]
    if not _HOURS <= len(hours) <= _HOURS + 24:
        raise Refusal("epw-not-a-year", file=file.name, count=len(hours))
    directions, speeds, rain = (_column(file, hours, at) for at in (_DIRECTION, _SPEED, _RAIN))
    has_rain, has_wind = (rain >= 0) & (rain < _MISSING), (directions >= 0) & (directions <= 360) & (speeds >= 0)
    is_known = has_rain & (has_wind := has_wind & (speeds < _STRONGEST))
    for code, has_it in (("epw-rain-missing", has_rain), ("epw-wind-missing", has_wind)):
        if has_it.mean() < _LEAST_KNOWN:
            raise Refusal(code, file=file.name, count=int((~has_it).sum()))
    yearly = rain[is_known].sum() / is_known.mean()
    if not _DRIEST <= yearly <= _WETTEST or rain[is_known].max() > _HEAVIEST:
        code = "epw-no-rain" if yearly < _DRIEST else "epw-senseless-rain"
        raise Refusal(code, file=file.name, yearly=round(yearly), hourly=round(rain[is_known].max()))
    is_driven = is_known & (rain > 0) & (speeds > 0)
    if len(np.unique(directions[is_driven])) < 2:
        raise Refusal("epw-no-wind", file=file.name)
    name = one_line(rows[0][1] if rows[0][1:] else "") or file.stem
    return measured_climate(name, directions[is_driven], speeds[is_driven], rain[is_driven], is_known.mean())


def _column(file: Path, hours: list[list[str]], at: int) -> Floats:
    numbers = []
    for hour, row in enumerate(hours, 1):
        text = row[at].strip() if at < len(row) else ""
        try:
            numbers.append(float(text.replace(",", ".") or _MISSING))
        except ValueError as error:
            raise Refusal("epw-not-a-number", file=file.name, hour=hour, text=text) from error
    return np.array(numbers)
