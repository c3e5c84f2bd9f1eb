"""How the report writes its numbers. What is not known says so, and is never a zero."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from ..display.rates import figure_text
from ..method.inputs.impacts import CARBON
from ..method.plan.forecasts import Study
from ..support.wording import years_text
from .markup import tag
from .tables import Cell

NOTHING = "–"
PARTIAL = "* Leaves out what lacks a life, a rate or a quantity."
# Not strftime, which follows the locale while the rest of the report is English.
_MONTHS = "January February March April May June July August September October November December"


def unknown() -> Cell:
    return Cell(tag("span.unknown", "Unknown"))


def count_cell(count: int) -> Cell:
    return Cell(f"{count:,}", count)


def as_shown(figure: float) -> float:
    return round(figure) if abs(figure) >= 10 else figure


def amount_text(figure: float) -> str:
    return figure_text(as_shown(figure)).replace("-", "−")


def known_amount(figure: float | None, is_partial: bool) -> float | None:
    """A zero that leaves something out is no figure at all."""
    return None if is_partial and not figure else figure


def amount_cell(figure: float | None, is_partial: bool = False) -> Cell:
    """A dash is for nothing due, with nothing left out."""
    if not figure:
        return unknown() if is_partial else Cell(NOTHING, 0)
    return Cell((amount_text(figure), tag("span.mark", "*") if is_partial else None), float(figure))


def life_text(years: float) -> str:
    """For a column that is headed in years."""
    return years_text(years).removesuffix(" years").removesuffix(" year")


def life_cell(years: float | None) -> Cell:
    return unknown() if years is None else Cell(life_text(years), years)


def unit_of(study: Study, indicator: str) -> str:
    return "kg CO₂e" if indicator == CARBON else study.unit(indicator)


def day_text(day: date) -> str:
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"


def years_span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def some_of(names: Iterable[str], shown: int) -> str:
    """Names hold commas, so semicolons part them."""
    listed = list(names)
    return "; ".join(listed[:shown]) + (f"; and {len(listed) - shown:,} more" if len(listed) > shown else "")
