"""The findings: those that are open, and those that were accepted, with their notes."""

from collections import defaultdict
from collections.abc import Sequence

from ..method.findings.checks import FindingGroup, FindingKind, kind_title
from ..support.wording import counted
from .content import Building
from .figures import NOTHING, amount_text, count_cell, some_of
from .markup import Section, note, ours, tag
from .tables import Cell, HtmlColumn, HtmlRow, table

_NAMES_SHOWN = 12
_COLUMNS = (
    HtmlColumn("Finding", 13),
    HtmlColumn("Element", 25),
    HtmlColumn("No.", 7, is_number=True),
    HtmlColumn("What was found", 45),
    HtmlColumn("Years at stake", 10, is_number=True),
)


def findings_section(building: Building) -> Section:
    still_open = building.open_findings
    accepted = [each for each in building.findings if each.first.note is not None]
    open_count, accepted_count = (sum(len(each.findings) for each in groups) for groups in (still_open, accepted))
    summary = (
        f"{counted(open_count, 'finding is', 'findings are')} open and {accepted_count or 'none'} accepted."
        " Like elements share a row. The years at stake are those lost or overdue, added over its elements,"
        " and the most come first. "
    )
    content = [tag("p", summary, ours()) if building.findings else tag("p", "The checks found nothing.")]
    if building.embedded is None:
        content.append(note("The solids were not searched, so parts that are built into longer-lived ones are missed."))
    elif not any(building.embedded):
        content.append(note("The solids were searched, and no part was found built into a longer-lived one."))
    if still_open:
        content.append(table("Open findings", _COLUMNS, _rows(still_open)))
    if accepted:
        content += [tag("h3", "Accepted"), table("Accepted findings", _COLUMNS, _rows(accepted))]
    return Section("findings", "Findings", content)


def _rows(groups: Sequence[FindingGroup]) -> list[HtmlRow]:
    """Make the rows. All that merely lacks a life is one row, since the schedule lists each of them."""
    like: dict[object, list[FindingGroup]] = defaultdict(list)
    for group in groups:
        is_missing = group.first.kind is FindingKind.NO_DATA
        like[(group.first.message, group.first.note) if is_missing else group.key].append(group)
    return [_row(found) for found in like.values()]


def _row(groups: Sequence[FindingGroup]) -> HtmlRow:
    first, years = groups[0].first, sum(each.years_at_stake for each in groups)
    accepted = None if first.note is None else tag("p.accepted", tag("b", "Accepted: "), first.note)
    names = tag("small", some_of((each.label for each in groups), _NAMES_SHOWN)) if len(groups) > 1 else None
    return (
        kind_title(first.kind),
        f"{len(groups):,} types" if len(groups) > 1 else groups[0].label,
        count_cell(sum(len(each.findings) for each in groups)),
        Cell((first.message, names, accepted)),
        Cell(amount_text(round(years, 1)), years) if years else NOTHING,
    )
