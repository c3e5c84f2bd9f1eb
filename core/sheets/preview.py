"""What the schedule, or anybody's table, would change."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ..method.errors import Refusal
from .columns import column_of, find_meanings, is_schedule, read_rows
from .histories import take_inspection, take_readings, take_replacement
from .marks import EXPORTED, NO_MARKS
from .matching import Matcher, name_key
from .meanings import MATCHED_BY, MEANINGS, holds_values, parse_meaning
from .outcome import Form, Heading, ImportPreview
from .rates import take_rates
from .rows import Row
from .tables import Table
from .tally import Tally
from .values import take_values


def preview_tables(
    matcher: Matcher, name: str, form: Form, tables: Sequence[Table], mapping: Mapping[str, str], day_first: bool | None
) -> ImportPreview:
    tally, chosen = Tally(matcher.inventory), _checked(name, tables, mapping)
    headings: dict[str, Heading] = {}
    matched: list[tuple[Row, list[int]]] = []
    obstacles = {}
    for table in tables:
        if table.is_hidden and not all(each.is_hidden for each in tables):
            tally.notes.append(f"the hidden sheet {table.name} was not read")
            continue
        meanings = find_meanings(tally, table, chosen)
        for index, (text, meaning) in enumerate(zip(table.header, meanings, strict=True)):
            if text:
                example = str(next(iter(column_of(table, index)), ""))
                headings.setdefault(text, Heading(text, meaning, MEANINGS[meaning].label, example))
        if obstacle := _obstacle(table, meanings):
            obstacles[table.name] = obstacle
        else:
            if is_schedule(table) and EXPORTED not in meanings and matcher.inventory.data_id:
                tally.notes.append(f"{table.name} {NO_MARKS}")
            rows = list(read_rows(tally, table, meanings, day_first, "" if form is Form.SCHEDULE else name))
            matched += _match(tally, matcher, _without_descriptions(matcher, rows))
    # Grades and scores are read on the project's scales, which may arrive in this very file.
    for row, subject_ids in sorted(matched, key=lambda each: each[1] != [matcher.inventory.project_id]):
        for take in (take_values, take_rates, take_inspection, take_replacement):
            take(tally, matcher, row, subject_ids)
    take_readings(tally, matcher, matched)
    if obstacles and not (matched or tally.unmatched or tally.bad_cells):
        return tally.preview(form, headings.values(), next(f"{sheet} {why}" for sheet, why in obstacles.items()))
    unused = (table.name for table in tables if table.lines and table.name in obstacles)
    tally.notes += [f"the sheet {name} was not used: it {obstacles[name]}" for name in unused]
    return tally.preview(form, headings.values())


def _checked(name: str, tables: Sequence[Table], mapping: Mapping[str, str]) -> dict[str, str]:
    present = {name_key(heading): heading for table in tables for heading in table.header if heading}
    for heading in mapping:
        if name_key(heading) not in present:
            raise Refusal(f"{name} has no column '{heading}'; its headings are {', '.join(present.values())}")
    return {name_key(heading): parse_meaning(meaning) for heading, meaning in mapping.items()}


def _obstacle(table: Table, meanings: list[str]) -> str:
    advice = f"map one of its headings ({', '.join(filter(None, table.header))})"
    if set(MATCHED_BY).isdisjoint(meanings):
        return f"has no column of GlobalIds, tags, names, type names, materials or classifications; {advice}"
    if not holds_values(meanings):
        return f"has no column of lives, factors, dates, scores or rates; {advice}"
    return "" if table.lines else "has no rows under its header"


def _without_descriptions(matcher: Matcher, rows: list[Row]) -> list[Row]:
    """A column of names that the model knows none of only describes the rows, if another column can match them."""
    if all(row.cells.keys().isdisjoint(MATCHED_BY[MATCHED_BY.index("name") + 1 :]) for row in rows):
        return rows
    for row in rows:
        with suppress(Refusal):
            matcher.match({"name": row.text("name"), "namesake": "1"})
            return rows
    return [replace(row, cells={key: text for key, text in row.cells.items() if key != "name"}) for row in rows]


def _match(tally: Tally, matcher: Matcher, rows: list[Row]) -> list[tuple[Row, list[int]]]:
    matched = []
    for row in rows:
        try:
            matched.append((row, matcher.match(row.cells)))
        except Refusal as refusal:
            tally.count(row.sheet, row.number, refusal)
        else:
            tally.count(row.sheet, row.number)
    return matched
