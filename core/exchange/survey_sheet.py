"""The survey sheet: what needs looking at goes out, and what was found on site comes back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from ..actions.criteria import Observation
from ..actions.inspections import record_inspection
from ..actions.values import set_value
from ..actions.verdicts import parse_verdict, photo_paths
from ..display.history import verdict_text
from ..method.inputs import keys
from ..method.inputs.history import Remedy, Urgency
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.naming import plain_name
from ..method.inputs.roles import APART
from ..method.inputs.scales import BUILT_IN_SCALES
from ..method.inputs.values import Change, Edit
from ..method.lives.assessment import Assessment
from ..method.lives.results import PartResult
from ..method.numbers.years import calendar_year
from ..method.plan.prices import slot_name, slot_of
from ..support.dates import date_order, parse_date
from ..support.files import PathLike
from ..support.messages import Message, Refusal, about
from ..support.text import is_placeholder
from ..tables.header_finder import Table
from ..tables.keyed import Record, by_key, meanings_in
from ..tables.pages import Column, Page
from ..tables.writing import write_pages
from .schedule.outcome import Difference, Form, ImportPreview, Problem

DEFAULT_SCALE, DEFAULT_HORIZON = "A to D", 10
_COLUMNS = {
    "storey": Column("Storey", is_locked=True),
    "room": Column("Room", is_locked=True),
    "what": Column("What", is_locked=True),
    "element": Column("Element", is_locked=True),
    "why": Column("Why", is_locked=True),
    "score": Column(
        "Score", "On the scale of this row, which runs from as new to worn out. Leave the row empty if you did not look"
    ),
    "years_left": Column("Years left", "Your own estimate. It wins over the score"),
    "act_in": Column("Year to act", "The year of the remedy. It wins over the score"),
    "remedy": Column("Remedy", choices=tuple(Remedy)),
    "cost": Column("Remedy cost", "For this one element"),
    "urgency": Column("Urgency", choices=tuple(Urgency)),
    "note": Column("Note"),
    "photos": Column(
        "Photographs", "File names, separated by semicolons, from the folder of this sheet or of the model"
    ),
    "fitted": Column("Fitted in", "The year or the date, if it is newer than the building", is_text=True),
    "day": Column("Date", "Of the visit. An empty cell takes the date above it"),
    "inspector": Column("Inspector", "An empty cell takes the name above it"),
    "scale": Column("Scale", choices=tuple(each.text for each in BUILT_IN_SCALES)),
    "global_id": Column("GlobalId", is_locked=True),
    "part": Column("Layer", is_locked=True),
}
_HEADINGS = {key: (column.heading,) for key, column in _COLUMNS.items()}
_VERDICT = ("years_left", "act_in", "remedy", "cost", "urgency")
_FINDINGS = ("score", *_VERDICT, "note", "photos")


def export_survey(assessment: Assessment, path: PathLike, *, years: int = DEFAULT_HORIZON, scale: str = "") -> int:
    """Write a row for each part that is due within some years, and return their number.

    >>> export_survey(assessment, "survey.xlsx")
    """
    inventory, rows = assessment.inventory, []
    scale = scale or getattr(inventory.setting(keys.CONDITION_SCALE), "text", DEFAULT_SCALE)
    for id_, result in assessment.in_scope.items():
        element, subject = inventory.elements[id_], inventory.subjects[id_]
        storey = next(iter(inventory.nearest(element, Kind.STOREY)), 0)
        rooms = sorted(inventory.subjects[each].label for each in element.space_ids or inventory.bounded.get(id_, ()))
        room = ", ".join(rooms) if len(rooms) <= 2 else ""  # a door has two, and a roof is in none
        for part in (each for each in result.parts if result.estimate.role not in APART and _needs_a_look(each, years)):
            slot = slot_of(assessment, id_, part.part)
            name = plain_name(inventory, id_) + f" ({subject.tag})" * (0 < len(subject.tag) < 12)
            cells = {
                "storey": inventory.subjects[storey].label if storey else "",
                "room": room,
                "what": slot_name(assessment, slot),
                "element": name,
                "why": _why(part),
                "scale": scale,
                "global_id": subject.global_id,
                "part": slot.layer.names[0] if slot.layer else "",
            }
            order = (
                not part.is_due_unless_replaced,
                inventory.elevations.get(storey, 0),
                cells["storey"],
                not room,
                room,
                cells["what"],
            )
            rows.append((order, [cells.get(key) for key in _COLUMNS]))
    if not rows:
        raise Refusal("nothing-to-survey", years=years)
    ordered = [row for _, row in sorted(rows, key=lambda each: each[0])]
    write_pages(path, [Page("Survey", [*_COLUMNS.values()], ordered, 3, printed_columns=[*_COLUMNS].index("note") + 1)])
    return len(rows)


def _needs_a_look(result: PartResult, years: int) -> bool:
    is_near = result.residual_life is not None and result.residual_life <= years
    return is_near and result.part.is_reachable and not result.part.is_upkeep


def _why(result: PartResult) -> str:
    year = calendar_year(result.due or 0)
    if result.is_due_unless_replaced:
        return f"Due since {year}, unless replaced"
    return (
        f"{'Overdue since' if result.is_overdue else 'Due in'} {year}"
        + ", by its last inspection" * result.is_by_condition
    )


def is_survey(table: Table) -> bool:
    return {"global_id", "score", "remedy", "what"} <= set(map(meanings_in(_HEADINGS), table.header))


def preview_survey(inventory: Inventory, tables: Sequence[Table], folder: str, day_first: bool | None) -> ImportPreview:
    """A row with a bad cell is left out whole, since half a verdict could mislead."""
    ids, change = defaultdict(list), Change()
    for id_ in inventory.elements:
        ids[inventory.subjects[id_].global_id].append(id_)
    edits, differences, unmatched, bad, counts = list[Edit](), [], [], [], []
    for table in filter(is_survey, tables):
        records, above = by_key(table, _HEADINGS).records, {"day": "", "inspector": ""}
        dates = [each.cells.get(key, "") for each in records for key in ("day", "fitted")]
        order = date_order(dates) if day_first is None else day_first
        above = {key: next((each.cells[key] for each in records if each.cells.get(key)), "") for key in above}
        filled = 0
        for record in records:
            above = {key: record.cells.get(key) or text for key, text in above.items()}
            cells = defaultdict(
                str, {key: "" if is_placeholder(text) else text for key, text in record.cells.items()} | above
            )
            if not any(cells[key] for key in (*_FINDINGS, "fitted")):
                continue
            if len(found := ids.get(cells["global_id"], [])) != 1:
                unmatched.append(
                    Problem(
                        table.name, record.number, "", Message("survey-row-unmatched", global_id=cells["global_id"])
                    )
                )
                continue
            try:
                steps = list(_row_changes(inventory, found[0], Record(record.number, cells), folder, order))
            except Refusal as refusal:
                bad.append(
                    Problem(table.name, record.number, "", Message("survey-row-left-out", cause=refusal.message))
                )
                continue
            filled += 1
            for label, said, step in steps:
                if any(
                    (each.value and each.value.content) != inventory.content(each.key, found[0]) for each in step.edits
                ):
                    edits += step.edits
                    differences.append(
                        Difference(found[0], f"{cells['what']}, {cells['element']}", "element", label, "", said)
                    )
                change = Change(
                    notes=change.notes
                    + tuple(each for each in step.notes if getattr(each, "code", "") != "inspections-joined")
                )
        counts.append((table.name, len(records), filled))
    change = Change(tuple(edits), tuple(dict.fromkeys(change.notes)))
    return ImportPreview(Form.SURVEY, change, tuple(differences), tuple(unmatched), tuple(bad), (), tuple(counts))


def _row_changes(
    inventory: Inventory, element_id: int, record: Record, folder: str, day_first: bool | None
) -> Iterator[tuple[str, str, Change]]:
    cells = record.cells
    if cells["fitted"]:
        with about(_COLUMNS["fitted"].heading):
            fitted = parse_date(cells["fitted"], day_first)
        yield (
            "Installed",
            str(fitted),
            set_value(
                inventory,
                [element_id],
                keys.INSTALLATION_DATE,
                fitted,
                source="Survey",
                reason=cells["note"],
                part=cells["part"],
            ),
        )
    if any(cells[key] for key in _FINDINGS):
        with about(_COLUMNS["day"].heading):
            day = (
                parse_date(cells["day"], day_first)
                if cells["day"]
                else min(date.today(), inventory.setting(keys.AS_OF_DATE, date.max))
            )
        verdict = parse_verdict(*(cells[key] for key in _VERDICT))._replace(
            photos=photo_paths(inventory, cells["photos"].split(";"), folder)
        )
        if not (cells["score"] or any(cells[key] for key in _VERDICT)):
            if cells["fitted"] and not cells["photos"]:
                return  # the note is the date's reason
            raise Refusal("survey-row-needs-score")
        score = [Observation(cells["score"], scale=cells["scale"])] if cells["score"] else []
        texts = {key: cells[key] for key in ("inspector", "note", "part")}
        said = ", ".join(filter(None, (cells["score"], verdict_text(verdict, inventory.currency))))
        yield (
            f"Inspection of {day}",
            said,
            record_inspection(inventory, [element_id], score, day=day, verdict=verdict, **texts),
        )
