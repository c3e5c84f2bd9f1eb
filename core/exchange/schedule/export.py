"""The schedule: every input of a model to edit, with the results beside it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date

from ...actions.criteria import observation_of
from ...actions.values import grade_word
from ...fields.kinds import Choice, Flag, Grade
from ...fields.number_kinds import Life, Number
from ...fields.table import Field
from ...ifc.classes import SPACE_TYPE
from ...library.office_columns import OCCASIONAL_COLUMNS
from ...library.office_rates import TIMES, rate_lines
from ...library.project import refuse_overwriting_library
from ...method.inputs import keys
from ...method.inputs.factors import FACTOR_OF_GRADE
from ...method.inputs.impacts import INDICATORS, USUAL_PHASES, Per, phase_label
from ...method.inputs.inventory import Inventory, Kind, Subject
from ...method.inputs.readings import moment_of
from ...method.inputs.recorded import inspections_of, parts_named_by, readings_of, replacements_of
from ...method.lives.assessment import Assessment
from ...support.files import PathLike, check_ending
from ...support.messages import Message
from ...support.progress import tracked
from ...support.text import one_line
from ...tables.pages import Column, Page
from ...tables.writing import TABLE_ENDINGS, write_pages
from ..json_results import element_record
from .histories import inspection_marks, reading_mark, replacement_marks, series_mark
from .marks import EXPORTED, FILLED, marks, origin_mark
from .matching import RowMatcher
from .meanings import COLUMN_FIELDS, MEANINGS, READ_ONLY, REASON, SOURCE
from .parts import PART, PART_KEYS, as_part
from .rates import rate_marks, stated_rates
from .values import exported_text

Cells = Mapping[str, object]

_SHEETS = {
    "Types": (Kind.TYPE,),
    "Materials": (Kind.MATERIAL,),
    "Spaces": (Kind.SITE, Kind.BUILDING, Kind.STOREY, Kind.ZONE, Kind.SPACE),
    "Occurrences": (Kind.OCCURRENCE,),
    "Systems": (Kind.SYSTEM, Kind.ASSET),
    "Project": (Kind.PROJECT,),
}
_RESULTS = {
    "role": "Role used",
    "reference_life": "Reference life used (years)",
    "estimated_life": "Estimated life (years)",
    "p10": "Estimated life P10 (years)",
    "p90": "Estimated life P90 (years)",
    "installed": "Installation date used",
    "residual_life": "Residual life on {as_of} (years)",
    "due_unless_replaced": "Due unless replaced",
    "residual_by": "Residual life by",
    "condition": "Share of life left at inspection",
}
_MARKS_HELP = "Tells an import which cells of this row you have edited. Keep it"
_IN_YEARS = (*TIMES, "old_life")


def export_schedule(assessment: Assessment, path: PathLike) -> None:
    """Write the schedule as XLSX, ODS or CSV, by the suffix. `preview_import` reads it back.

    >>> export_schedule(assess(read_inventory(model)), "schedule.xlsx")
    """
    check_ending(path, *TABLE_ENDINGS)
    refuse_overwriting_library(assessment.inventory, path)
    inventory, matcher = assessment.inventory, RowMatcher(assessment.inventory)
    sheets = {
        title: sorted(_listed(inventory, kinds), key=lambda each: (kinds.index(each.kind), each.label, each.id))
        for title, kinds in _SHEETS.items()
    }
    pages = [_subjects_page(assessment, matcher, title, subjects) for title, subjects in sheets.items() if subjects]
    stating = [subject for subjects in sheets.values() for subject in subjects if inventory.stated(subject.id)]
    views = {"": inventory} | {
        part: as_part(inventory, part)
        for part in {part for each in stating for part in parts_named_by(inventory, each.id)}
    }
    owners = [(each, part) for each in stating for part in ("", *parts_named_by(inventory, each.id))]
    if of_parts := [
        (each, part)
        for each, part in owners
        if part and not COLUMN_FIELDS.keys().isdisjoint(views[part].stated(each.id))
    ]:
        pages.append(_parts_page(matcher, views, of_parts))
    for title, (wanted, lines) in _RECORDS.items():
        rows = [
            _with_origin(views[part], each, {**_identity(matcher, each), PART: part, **line})
            for each, part in owners
            for line in lines(views[part], each.id)
        ]
        used = {key for row in rows for key in row}
        if rows or title in ("Rates", "Inspections"):  # these two are there to be added to
            shown = (key for key in wanted if key in used or key not in OCCASIONAL_COLUMNS)
            columns = {key: _record_column(inventory, key) for key in shown}
            pages.append(_page(title, _identity_columns(rows, is_locked=False) | columns, rows))
    write_pages(path, pages)


def _listed(inventory: Inventory, kinds: tuple[Kind, ...]) -> Iterator[Subject]:
    """Leave out empty space types: exporters give each room its own, and no value there would reach an element."""
    return (each for each in inventory.of_kind(*kinds) if each.ifc_class != SPACE_TYPE or inventory.stated(each.id))


def _page(title: str, columns: Mapping[str, Column], rows: Sequence[Cells]) -> Page:
    columns = {**columns, EXPORTED: Column(MEANINGS[EXPORTED].label, _MARKS_HELP, is_locked=True, is_text=True)}
    return Page(title, list(columns.values()), [[row.get(key) for key in columns] for row in rows], frozen_columns=1)


def _with_origin(inventory: Inventory, subject: Subject, row: dict[str, object]) -> dict[str, object]:
    if row[EXPORTED]:
        filled = marks((FILLED, key) for key, value in inventory.stated(subject.id).items() if not value.stored_in)
        row[EXPORTED] = f"{row[EXPORTED]} {origin_mark(inventory, subject.global_id or subject.label)} {filled}".strip()
    return row


def _identity(matcher: RowMatcher, subject: Subject) -> dict[str, object]:
    namesake = matcher.namesake(subject)
    return {"name": subject.label, "kind": subject.kind.value, "global_id": subject.global_id, "namesake": namesake}


def _identity_columns(rows: Sequence[Cells], is_locked: bool) -> dict[str, Column]:
    wanted = ["name", "kind", "global_id", *(key for key in ("namesake", PART) if any(row.get(key) for row in rows))]
    return {key: Column(MEANINGS[key].label, is_locked=is_locked) for key in wanted}


def _read_only_column(heading: str) -> Column:
    marked = f"{heading[:-1]}, {READ_ONLY})" if heading.endswith(")") else f"{heading} ({READ_ONLY})"
    return Column(marked, is_locked=True)


def _subjects_page(assessment: Assessment, matcher: RowMatcher, title: str, subjects: list[Subject]) -> Page:
    inventory = assessment.inventory
    rows = [
        _with_values(
            inventory, subject, _identity(matcher, subject) | dict(_read_only_cells(assessment, matcher, subject))
        )
        for subject in tracked(subjects, Message("listing-sheet", sheet=title))
    ]
    columns = _identity_columns(rows, is_locked=True)
    columns |= {key: _read_only_column(key[1:]) for key in rows[0] if key.startswith("=")}
    usual = {
        key for key, field in COLUMN_FIELDS.items() if field.help and any(kind in field.on for kind in _SHEETS[title])
    }
    return _page(title, columns | _value_columns(inventory, rows, usual - {keys.STATED_LIFE}), rows)


def _parts_page(matcher: RowMatcher, views: Mapping[str, Inventory], owners: list[tuple[Subject, str]]) -> Page:
    rows = [_with_values(views[part], subject, _identity(matcher, subject) | {PART: part}) for subject, part in owners]
    return _page("Parts", _identity_columns(rows, is_locked=False) | _value_columns(views[""], rows, PART_KEYS), rows)


def _with_values(inventory: Inventory, subject: Subject, row: dict[str, object]) -> dict[str, object]:
    texts: dict[str, str] = {}
    for key, value in inventory.stated(subject.id).items():
        if key in COLUMN_FIELDS:
            remarks = {key + SOURCE: value.source, key + REASON: value.reason}
            cell = field_cell(COLUMN_FIELDS[key], value.content)
            row |= {key: grade_word(inventory, key, value.content) if key in FACTOR_OF_GRADE else cell, **remarks}
            texts[key] = exported_text(COLUMN_FIELDS[key], value.content)
            texts |= {remark: one_line(text) for remark, text in remarks.items()}
    return _with_origin(inventory, subject, row | {EXPORTED: marks(texts.items())})


def _value_columns(inventory: Inventory, rows: Sequence[Cells], usual: Collection[str]) -> dict[str, Column]:
    used, columns = {key for row in rows for key, cell in row.items() if cell not in (None, "")}, {}
    for key, field in COLUMN_FIELDS.items():
        if key in usual or key in used:
            columns[key] = _field_column(inventory, field)
            for remark in (key + SOURCE, key + REASON):
                if remark in used or remark == keys.REFERENCE_LIFE + SOURCE:
                    columns[remark] = Column(MEANINGS[remark].label, is_text=True)
    return columns


def _read_only_cells(assessment: Assessment, matcher: RowMatcher, subject: Subject) -> Iterator[tuple[str, object]]:
    """Yield the read-only cells, each under its heading with an equals sign before it."""
    inventory = assessment.inventory
    if subject.kind not in (Kind.MATERIAL, Kind.PROJECT):
        yield "=IFC class", subject.ifc_class
    if subject.kind is Kind.TYPE:
        yield "=Occurrences", len(matcher.occurrences.get(subject.id, ()))
    if element := inventory.elements.get(subject.id):
        record = element_record(assessment, subject.id)
        yield from (("=Type", record["type"]), ("=Tag", subject.tag))
        yield "=Place", inventory.subjects[inventory.places(element)[0][0]].label
        for key, heading in _RESULTS.items():
            cell = date.fromisoformat(record[key]) if key == "installed" and record[key] else record[key]
            cell = ("yes" if cell else None) if isinstance(cell, bool) else cell
            yield "=" + heading.format(as_of=assessment.as_of), round(cell, 2) if isinstance(cell, float) else cell


def field_cell(field: Field, content: object) -> object:
    """Return a number or a date where a spreadsheet has one for the content, else the text that the field reads."""
    if isinstance(content, date) or type(content) is int:
        return content
    text = exported_text(field, content)
    is_plain = isinstance(field.kind, Number) and not any(sign in text for sign in "; ")
    return float(text) if is_plain else text


def _field_column(inventory: Inventory, field: Field) -> Column:
    kind, heading = field.kind, MEANINGS[field.key].label
    if isinstance(kind, Grade):
        grades = tuple(grade_word(inventory, field.key, name) for name, _ in inventory.grade_scale)
        return Column(heading, field.help, grades)
    if isinstance(kind, Choice | Flag):
        return Column(heading, field.help, kind.options if isinstance(kind, Choice) else ("yes", "no"))
    return Column(heading + " (years)" * isinstance(kind, Life), field.help)


def _record_column(inventory: Inventory, key: str) -> Column:
    unit = "years" if key in _IN_YEARS else ""
    if key in INDICATORS:
        unit = INDICATORS[key].unit or inventory.currency
    choices = {"phase": tuple(map(phase_label, (*USUAL_PHASES, "MAINTENANCE"))), "per": tuple(map(str, Per))}
    return Column(MEANINGS[key].label + f" ({unit})" * bool(unit), choices=choices.get(key, ()), is_text=key == "scale")


def _rates(inventory: Inventory, subject_id: int) -> Iterable[Cells]:
    rates = stated_rates(inventory, subject_id)
    for line in rate_lines(rates):
        occasion = line["phase"], line["activity"]
        in_line = (each for each in rates if (phase_label(each.phase), each.activity) == occasion)
        line_marks = (mark for each in in_line for mark in rate_marks(each).values())
        yield line | {EXPORTED: marks([*line_marks, ("rate_source", one_line(str(line["rate_source"])))])}


def _inspections(inventory: Inventory, subject_id: int) -> Iterator[Cells]:
    for inspection in inspections_of(inventory, subject_id):
        day, inspector, note = inspection.day, inspection.inspector, inspection.note
        visit = {"inspected": day, "inspector": inspector, "note": note}
        for criterion in inspection.criteria:
            observation = observation_of(criterion)
            cells = observation._asdict()
            cells |= {"score": cells.pop("value"), "criterion": cells.pop("name")}
            yield cells | visit | {EXPORTED: marks(inspection_marks(day, observation, inspector, note).values())}


def _replacements(inventory: Inventory, subject_id: int) -> Iterator[Cells]:
    for old in replacements_of(inventory, subject_id):
        cells = (old.day, old.installed, old.dated_by.value, old.product, old.reference_life, old.note)
        exported = marks(replacement_marks(old).values())
        yield dict(zip(_RECORDS["Replacements"][0], cells, strict=True)) | {EXPORTED: exported}


def _readings(inventory: Inventory, subject_id: int) -> Iterator[Cells]:
    for series in readings_of(inventory, subject_id):
        gauge = {key: getattr(series.gauge, key) for key in ("unit", "as_new", "limit")} if series.gauge else {}
        for timestamp, value in zip(series.timestamps, series.values, strict=True):
            time = f"{moment_of(timestamp):%Y-%m-%dT%H:%M:%S}Z"
            description = (series.quantity.value, *(gauge.values() or ("",) * 3))
            exported = marks([reading_mark(series.name, timestamp, value), series_mark(series.name, description)])
            cells = {"series": series.name, "quantity": series.quantity.value, "stamp": time, "reading": value, **gauge}
            yield cells | {EXPORTED: exported}


_SCORE_COLUMNS = ("criterion", "score", "scale", "unit", "as_new", "limit")
_RECORDS: dict[str, tuple[Sequence[str], Callable[[Inventory, int], Iterable[Cells]]]] = {
    "Rates": (("phase", "activity", *INDICATORS, "per", *TIMES, "rate_source"), _rates),
    "Inspections": (("inspected", *_SCORE_COLUMNS, "inspector", "note"), _inspections),
    "Replacements": (("replaced", "old_installed", "dated_by", "old_product", "old_life", "note"), _replacements),
    "Readings": (("series", "quantity", "stamp", "reading", "unit", "as_new", "limit"), _readings),
}
