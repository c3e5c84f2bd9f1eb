"""What importing the schedule, or any other table, would change."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ...support.messages import Message, Refusal
from ...support.progress import tracked
from ...support.text import name_key
from ...tables.header_finder import Table
from .columns import column_of, find_meanings, is_schedule, read_rows
from .histories import import_inspection, import_readings, import_replacement
from .import_log import ImportLog
from .marks import EXPORTED
from .matching import RowMatcher
from .meanings import MATCHED_BY, MEANINGS, holds_values, parse_meaning
from .outcome import Form, Heading, ImportPreview
from .parts import PART, subjects_by_part
from .rates import import_rates
from .rows import Row
from .values import import_values


def preview_tables(
    matcher: RowMatcher,
    name: str,
    form: Form,
    tables: Sequence[Table],
    mapping: Mapping[str, str],
    day_first: bool | None,
) -> ImportPreview:
    log, chosen = ImportLog(matcher.inventory), _parse_mapping(name, tables, mapping)
    headings: dict[str, Heading] = {}
    matched: list[tuple[Row, list[int]]] = []
    obstacles = {}
    for table in tables:
        if table.is_hidden and not all(each.is_hidden for each in tables):
            log.notes.append(Message("hidden-sheet", sheet=table.name))
            continue
        meanings = find_meanings(log, table, chosen)
        for index, (text, meaning) in enumerate(zip(table.header, meanings, strict=True)):
            if text:
                example = str(next(iter(column_of(table, index)), ""))
                headings.setdefault(text, Heading(text, meaning, MEANINGS[meaning].label, example))
        if obstacle := _obstacle(table, meanings):
            obstacles[table.name] = obstacle
        else:
            if is_schedule(table) and EXPORTED not in meanings and matcher.inventory.data_id:
                log.notes.append(Message("marks-lost", file=table.name))
            rows = list(read_rows(log, table, meanings, day_first, "" if form is Form.SCHEDULE else name))
            matched += _match(log, matcher, _without_descriptions(matcher, rows))
    # Grades and scores are read on the project's scales, which may arrive in this very file.
    in_order = sorted(matched, key=lambda each: each[1] != [matcher.inventory.project_id])
    for row, subject_ids in tracked(in_order, Message("comparing-rows")):
        for of_part, ids in _logs(log, matcher, row, subject_ids):
            for import_row in (import_values, import_rates, import_inspection, import_replacement):
                import_row(of_part, matcher, row, ids)
    import_readings(log, matcher, matched)
    if obstacles and not (matched or log.unmatched or log.bad_cells):
        return log.preview(form, headings.values(), next(iter(obstacles.values())))
    unused = (table.name for table in tables if table.lines and table.name in obstacles)
    log.notes += [Message("sheet-not-used", cause=obstacles[name]) for name in unused]
    return log.preview(form, headings.values())


def _logs(log: ImportLog, matcher: RowMatcher, row: Row, subject_ids: list[int]) -> list[tuple[ImportLog, list[int]]]:
    """Return the log that a row goes to, with its subjects: that of the whole, or that of the part that it names."""
    if not row.has(PART):
        return [(log, subject_ids)]
    with log.cell(row, PART):
        return [
            (log.of_part(name), ids) for name, ids in subjects_by_part(matcher, subject_ids, row.text(PART)).items()
        ]
    return []


def _parse_mapping(name: str, tables: Sequence[Table], mapping: Mapping[str, str]) -> dict[str, str]:
    present = {name_key(heading): heading for table in tables for heading in table.header if heading}
    for heading in mapping:
        if name_key(heading) not in present:
            raise Refusal("no-such-heading", name=name, heading=heading, options=", ".join(present.values()))
    return {name_key(heading): parse_meaning(meaning) for heading, meaning in mapping.items()}


def _obstacle(table: Table, meanings: list[str]) -> Message | None:
    headings = ", ".join(filter(None, table.header))
    if set(MATCHED_BY).isdisjoint(meanings):
        return Message("no-column-of-names", sheet=table.name, headings=headings)
    if not holds_values(meanings):
        return Message("no-column-of-values", sheet=table.name, headings=headings)
    return None if table.lines else Message("no-rows", sheet=table.name)


def _without_descriptions(matcher: RowMatcher, rows: list[Row]) -> list[Row]:
    """Drop a column of names that the model knows none of, if another column can match the rows."""
    if all(row.cells.keys().isdisjoint(MATCHED_BY[MATCHED_BY.index("name") + 1 :]) for row in rows):
        return rows
    for row in rows:
        with suppress(Refusal):
            matcher.match({"name": row.text("name"), "namesake": "1"})
            return rows
    return [replace(row, cells={key: text for key, text in row.cells.items() if key != "name"}) for row in rows]


def _match(log: ImportLog, matcher: RowMatcher, rows: list[Row]) -> list[tuple[Row, list[int]]]:
    matched = []
    for row in rows:
        try:
            matched.append((row, matcher.match(row.cells)))
            log.count(row.sheet, row.number)
        except Refusal as refusal:
            log.count(row.sheet, row.number, refusal.message)
    return matched
