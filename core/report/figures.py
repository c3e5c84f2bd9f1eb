"""How the report writes its numbers. What is not known says so, and is never a zero."""

from collections.abc import Iterable
from datetime import date

from ..display.rates import figure_text
from ..method.inputs.impacts import CARBON, COST
from ..method.inputs.inventory import Inventory
from ..method.inputs.naming import plain_name
from ..method.plan.forecasts import Study
from ..support.wording import years_text
from .markup import small, tag
from .tables import Cell

NOTHING = "–"
PARTIAL = "* Leaves out what lacks a life, a rate or a quantity."
# Not strftime, which follows the locale while the rest of the report is English.
_MONTHS = "January February March April May June July August September October November December"


def unknown() -> Cell:
    return Cell(tag("span.unknown", "Unknown"))


def name_cell(inventory: Inventory, element_id: int) -> Cell:
    """Give an architect's name, and under it the model's own where that differs."""
    name, own = plain_name(inventory, element_id), inventory.group_label(element_id)
    return Cell((name, small(own)) if name != own else name)


def count_cell(count: int) -> Cell:
    return Cell(f"{count:,}", count)


def _as_shown(figure: float) -> float:
    return round(figure) if abs(figure) >= 10 else figure


def amount_text(figure: float) -> str:
    return figure_text(_as_shown(figure)).replace("-", "−")


def known_amount(figure: float | None, is_partial: bool) -> float | None:
    """Return the figure, or None for a zero that leaves something out."""
    return None if is_partial and not figure else figure


def amount_cell(figure: float | None, is_partial: bool = False) -> Cell:
    """Make the cell of an amount. A dash means that nothing is due and nothing is left out."""
    if not figure:
        return unknown() if is_partial else Cell(NOTHING, 0)
    return Cell((amount_text(figure), tag("span.mark", "*") if is_partial else None), float(figure))


def sum_cell(figure: float | None, is_partial: bool) -> Cell:
    return unknown() if figure is None else amount_cell(figure, is_partial)


def change_cell(old: float | None, new: float | None) -> Cell:
    if old is None or new is None:
        return unknown()
    step = round(_as_shown(new) - _as_shown(old), 6)  # so that the row adds up on paper
    return Cell(f"{'+' * (step > 0)}{amount_text(step)}" if step else NOTHING, step)


def life_text(years: float) -> str:
    """Format a life for a column that is headed in years."""
    return years_text(years).removesuffix(" years").removesuffix(" year")


def life_cell(years: float | None) -> Cell:
    return unknown() if years is None else Cell(life_text(years), years)


def unit_of(study: Study, indicator: str) -> str:
    return "kg CO₂e" if indicator == CARBON else study.unit(indicator)


def amount_unit(study: Study, indicator: str) -> str:
    """Return the unit under a column's heading, which for money says that it is not discounted."""
    return ", ".join(filter(None, (unit_of(study, indicator), "not discounted" * (indicator == COST))))


def day_text(day: date) -> str:
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"


def years_span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def some_of(names: Iterable[str], shown: int) -> str:
    """List the first few names and count the rest. Names hold commas, so semicolons part them."""
    listed = list(names)
    return "; ".join(listed[:shown]) + (f"; and {len(listed) - shown:,} more" if len(listed) > shown else "")
