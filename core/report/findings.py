"""The findings: those that are open, those that were accepted, and the housekeeping."""

from ..method.findings.finding import kind_title
from ..method.findings.grouping import FindingGroup
from ..support.wording import counted
from .content import Building
from .figures import NOTHING, amount_text, count_cell
from .markup import Section, note, small, tag
from .tables import Cell, HtmlColumn, HtmlRow, table

_COLUMNS = (
    HtmlColumn("Finding", 13),
    HtmlColumn("Element", 22),
    HtmlColumn("No.", 7, is_number=True),
    HtmlColumn("What was found", 40),
    HtmlColumn("m²", 8, is_number=True),
    HtmlColumn("Years at stake", 10, is_number=True),
)
_HOUSEKEEPING_COLUMNS = (*_COLUMNS[:3], HtmlColumn("What was found", 58))


def findings_section(building: Building) -> Section:
    still_open = building.open_findings
    accepted = [each for each in building.findings if each.first.note is not None]
    chores = [each for each in building.findings if each.first.note is None and each.is_housekeeping]
    summary = (
        "A finding is something that needs a decision, such as a part that is overdue or wears out sooner than it"
        f" should. {counted(len(still_open), 'finding is', 'findings are')} open and {len(accepted) or 'none'}"
        " accepted. The years at stake are those by which each element falls short or is late. The largest come first."
    )
    content = [tag("p", summary) if still_open or accepted else tag("p", "The checks found nothing.")]
    if building.embedded is None:
        content.append(note("Pipes and other parts that are built into longer-lived ones were not looked for."))
    elif not any(building.embedded):
        content.append(note("No pipe or other element was found cast into a longer-lived one."))
    if still_open:
        content.append(table("Open findings", _COLUMNS, [_row(building, each) for each in still_open]))
    if accepted:
        rows = [_row(building, each) for each in accepted]
        content += [tag("h3", "Accepted"), table("Accepted findings", _COLUMNS, rows)]
    if chores:
        about = tag("p", "These are gaps and doubts in the model's data, not faults in the building.")
        rows = [_row(building, each)[: len(_HOUSEKEEPING_COLUMNS)] for each in chores]
        content += [tag("h3", "Housekeeping"), about, table("Housekeeping", _HOUSEKEEPING_COLUMNS, rows)]
    return Section("findings", "Findings", content)


def _row(building: Building, group: FindingGroup) -> HtmlRow:
    name = building.name_of(group)
    first, years = group.first, group.years_at_stake / len(group.findings)
    remark = None if first.note is None else tag("p.accepted", tag("b", "Accepted: "), first.note)
    if remark is None and not group.is_housekeeping:
        remark = tag("small", building.advice(group).text)
    return (
        kind_title(first.kind),
        Cell((name, small("; ".join(group.names or [group.label]) * (len(group.names) > 1 or name != group.label)))),
        count_cell(len(group.findings)),
        Cell((first.message, remark)),
        Cell(amount_text(round(group.area, 1)), group.area) if group.area else NOTHING,
        Cell(amount_text(round(years, 1)), years) if years else NOTHING,
    )
