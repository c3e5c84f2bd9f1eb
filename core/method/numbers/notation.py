"""Numbers and lives as people and other tools write them."""

import re
from datetime import timedelta

from ...support.messages import Refusal
from .distribution import CumulativeTable, Distribution, Triangle, bounded, certain, tabulated
from .pasting import pasted_line
from .years import DAY, SECOND

_TIME_UNITS = {
    word: years
    for years, words in (
        (1.0, "year years yr yrs y a jahr jahre jahren jaar jaren an ans année années år"),
        (1 / 12, "month months mo monat monate maand maanden mois månad månader"),
        (7 * DAY, "week weeks wk"),
        (DAY, "day days d tag tage dag dagen jour jours dagar"),
        (DAY / 24, "hour hours hr hrs h"),
        (60 * SECOND, "minute minutes min"),
        (SECOND, "second seconds s"),
    )
    for word in words.split()
}
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_RANGE_SIGN = re.compile(r"(?<=[\d%])\s*(?:[-–—]|\.\.|to|bis|tot|à|till)\s*(?=[\d.])")
_LIST_SIGN = re.compile(r"\s*[;/\t]\s*|,\s+")
_PAIR = re.compile(r"\(([^()]*)\)")


def time_unit(word: str) -> float | None:
    """Return the length in years of a unit such as `Months`."""
    return _TIME_UNITS.get(word.strip(" .").casefold())


def parse_number(text: str) -> float:
    text = text.strip()
    if text.endswith("%"):
        return parse_number(text[:-1]) / 100
    if not _NUMBER.fullmatch(text):
        raise Refusal("not-a-number", text=text)
    return float(text.replace(",", "."))


def parse_distribution(text: str) -> Distribution:
    """Parse `30`, the range `20-30`, the triangle `18; 25; 35` or the table `(2; 0), (3; 50), (5; 100)`."""
    text = _unpasted(text)
    if pairs := [_LIST_SIGN.split(pair.strip()) for pair in _PAIR.findall(text)]:
        if any(len(pair) != 2 for pair in pairs) or _PAIR.sub("", text).strip(" ,;"):
            raise Refusal("not-a-number-or-table", text=text)
        return tabulated([parse_number(a) for a, _ in pairs], [parse_number(b) for _, b in pairs])
    parts = _LIST_SIGN.split(_RANGE_SIGN.sub(";", text))
    # In `10-20%` the sign belongs to both numbers.
    numbers = [parse_number(part.removesuffix("%") + "%" if text.endswith("%") else part) for part in parts]
    if len(numbers) > 3:
        raise Refusal("too-many-numbers", text=text, count=len(numbers))
    if len(numbers) == 2:
        if numbers[0] > numbers[1]:
            raise Refusal("range-reversed", text=text)
        return bounded(numbers[0], None, numbers[1]) or certain(numbers[0])
    return Triangle(*numbers) if len(numbers) == 3 else certain(numbers[0])


def _unpasted(text: str) -> str:
    return pasted_line(text) if "\n" in text.strip() and "(" not in text.splitlines()[-1] else text.strip()


def distribution_text(number: Distribution) -> str:
    """Format a number so that `parse_distribution` reads it back."""
    if isinstance(number, CumulativeTable):
        return ", ".join(f"({a:.10g}; {b * 100:.10g})" for a, b in zip(number.values, number.chances, strict=True))
    corners = [number.likely] if number.is_certain else [number.lowest, number.likely, number.highest]
    return "; ".join(f"{corner:.10g}" for corner in corners)


def parse_life(text: str, unit: float = 1.0) -> Distribution:
    """Parse years from `30`, `20-30 years`, `6 months`, `20Y` or `P216M`. A bare number counts in `unit`."""
    text = _unpasted(text)
    if re.match(r"P[\dT]", text, re.IGNORECASE):
        return certain(_iso_duration(text))
    if (parts := re.fullmatch(r"(.*[\d)])\s*([^\W\d]+\.?)", text)) and (named := time_unit(parts[2])):
        text, unit = parts[1], named
    if text.endswith("%"):
        raise Refusal("percent-not-life", text=text)
    refuse_doubtful_comma(text)
    return parse_distribution(text).scaled(unit)


def refuse_doubtful_comma(text: str) -> None:
    if match := re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", text):
        figure = match[0]
        raise Refusal("ambiguous-number", text=figure, whole=figure.replace(",", ""), decimal=parse_number(figure))


def _iso_duration(text: str) -> float:
    import isodate

    try:
        duration = isodate.parse_duration(text.upper())
    except (ValueError, OverflowError) as error:
        raise Refusal("not-a-duration", text=text) from error
    if isinstance(duration, timedelta):
        return duration.total_seconds() * SECOND
    return float(duration.years) + float(duration.months) / 12 + duration.tdelta.total_seconds() * SECOND


def iso_duration(years: float) -> str:
    """Format years as an ISO 8601 duration, to the second: 19.8 years is `P19Y9M18DT6H18M`."""
    months, seconds = divmod(round(years / SECOND), round(1 / 12 / SECOND))
    calendar = {"Y": months // 12, "M": months % 12, "D": seconds // 86400}
    clock = {"H": seconds % 86400 // 3600, "M": seconds % 3600 // 60, "S": seconds % 60}
    days, time = ("".join(f"{count}{sign}" for sign, count in part.items() if count) for part in (calendar, clock))
    return f"P{days}T{time}" if time else f"P{days or '0D'}"


def to_whole_days(years: float) -> float:
    """Return the nearest life that is a whole number of years, months and days."""
    months = int(years * 12 + 1e-6)
    return min(months / 12 + round((years - months / 12) / DAY) * DAY, (months + 1) / 12)


def parse_numbers(text: str) -> tuple[float, ...]:
    """Read a list such as `10; 20; 40`. A comma parts two numbers only if a space follows it."""
    return tuple(map(parse_number, text.replace(", ", " ").replace(";", " ").split()))
