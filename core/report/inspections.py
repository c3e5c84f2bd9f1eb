"""The inspections that decide when something is due."""

from collections import defaultdict
from datetime import date

from ..display.history import verdict_text
from ..method.inputs import keys
from ..method.inputs.history import NOT_SCORED
from ..method.inputs.naming import plain_name
from ..method.numbers.years import calendar_year
from .content import Building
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
        inventory, name = assessment.inventory, plain_name(assessment.inventory, member.element_id)
        for part in (each for each in result.parts if each.is_by_condition):
            if (
                part.condition is None
                or part.due is None
                or (part.condition.is_of_whole and part is not result.first_due)
            ):
                continue
            latest = part.condition.tracks[0].latest
            score, visit = latest.criterion.text(inventory.setting(keys.CONDITION_SCALE)), latest.inspection
            who, remark = (visit.inspector, visit.note) if visit else ("Readings", "")
            verdict = verdict_text(part.condition.verdict._replace(photos=()), inventory.currency)
            found = ", ".join(filter(None, (score * (latest.criterion.value != NOT_SCORED), verdict)))
            label = name if part.condition.is_of_whole else f"{name}: {part.part.name}"
            like[label, latest.day, found, who, remark].append(calendar_year(part.due))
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
