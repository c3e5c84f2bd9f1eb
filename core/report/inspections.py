"""The inspections that decide when something is due."""

from collections import defaultdict
from datetime import date

from ..display.history import verdict_text
from ..method.inputs import keys
from ..method.inputs.history import NOT_SCORED
from ..method.inputs.naming import plain_name
from .content import Building, due_year
from .figures import NOTHING, count_cell, day_text, years_span
from .markup import Content, small, tag
from .photographs import photographs
from .tables import Cell, HtmlColumn, HtmlRow, table

_COLUMNS = (
    HtmlColumn("Element", 28),
    HtmlColumn("No.", 6, is_number=True),
    HtmlColumn("Date", 18, is_number=True),
    HtmlColumn("Found", 24),
    HtmlColumn("Inspector", 16),
    HtmlColumn("Due", 8, is_number=True),
)


def inspections_table(building: Building) -> Content:
    """Make a table with one row for like elements with the same governing score."""
    like: dict[tuple[str, date, str, str, str], list[int]] = defaultdict(list)
    for member, assessment, result in building.elements():
        if result.condition and result.is_by_condition and (due := due_year(result)) is not None:
            inventory, latest = assessment.inventory, result.condition.tracks[0].latest
            score, visit = latest.criterion.text(inventory.setting(keys.CONDITION_SCALE)), latest.inspection
            who, remark = (visit.inspector, visit.note) if visit else ("Readings", "")
            score = ", ".join(
                filter(
                    None,
                    (
                        score * (latest.criterion.value != NOT_SCORED),
                        verdict_text(result.condition.verdict._replace(photos=()), inventory.currency),
                    ),
                )
            )
            like[plain_name(inventory, member.element_id), latest.day, score, who, remark].append(due)
    if not like:
        return photographs(building)
    rows: list[HtmlRow] = []
    for (label, day, score, who, remark), dues in sorted(like.items(), key=lambda pair: (min(pair[1]), pair[0])):
        when, due_cell = Cell(day_text(day), day.toordinal()), Cell(years_span(min(dues), max(dues)), min(dues))
        rows.append((label, count_cell(len(dues)), when, Cell((score, small(remark))), who or NOTHING, due_cell))
    return (
        tag("h3", "Inspections"),
        tag("p", "These parts are due by their condition, not their age. Each row gives the score that decides."),
        table("Inspections", _COLUMNS, rows),
        photographs(building),
    )
