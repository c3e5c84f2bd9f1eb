"""What each column of a table is taken for, and its rows by meaning."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping

from ...fields.number_kinds import Number
from ...library.office_rates import TIMES
from ...method.inputs import keys
from ...method.numbers.notation import time_unit
from ...support.dates import date_order
from ...support.messages import Message, Refusal
from ...support.text import is_placeholder, name_key
from ...tables.decimals import decimal_sign
from ...tables.header_finder import Table
from ...tables.headings import heading_key
from .import_log import ImportLog
from .meanings import COLUMN_FIELDS, IGNORE, MATCHED_BY, MEANINGS, RATES, qualifiers_of, recognise
from .outcome import Problem
from .rows import CellFormats, Row
from .units import DAYS, Units, read_units

_NUMBERS = {*RATES, "lowest", "highest", *TIMES, "as_new", "limit", "reading"}
_NUMBERS |= {"score", "old_life", *(key for key, field in COLUMN_FIELDS.items() if isinstance(field.kind, Number))}


def is_schedule(table: Table) -> bool:
    return {"kind", "global_id"} <= set(map(recognise, table.header))


def column_of(table: Table, index: int) -> list[str]:
    return [cells[index] for _, cells in table.lines if index < len(cells) and cells[index]]


def find_meanings(log: ImportLog, table: Table, mapping: Mapping[str, str]) -> list[str]:
    """Return each column's meaning. `mapping` is by the `name_key` of a heading, and wins over what is recognised."""
    ours, chosen = is_schedule(table), [mapping.get(name_key(heading)) for heading in table.header]
    usual = [recognise(heading, ours) for heading in table.header]
    taken = set(chosen) - {"score"}
    meanings = [choice or (None if each in taken else each) for choice, each in zip(chosen, usual, strict=True)]
    for index, heading in enumerate(table.header):
        if meanings[index] is None and (guess := _from_context(table, index, heading, meanings)) not in meanings:
            meanings[index] = guess
        if ours and heading and not (meanings[index] or usual[index]):
            log.notes.append(Message("column-not-in-schedule", heading=heading))
    for index, heading in enumerate(table.header):
        # A meaning that the user chose stands, whatever else the heading says.
        meaning = None if chosen[index] or meanings[index] == IGNORE else meanings[index]
        if meaning and not is_understood(log, table, heading, meaning, meanings):
            meanings[index] = None
    for meaning, count in Counter(meanings).items():
        if count > 1 and meaning not in (None, IGNORE, "score"):
            places = [index for index, each in enumerate(meanings) if each == meaning]
            if meaning in (*MATCHED_BY, "note"):
                places = places[1:]
            else:
                first, second = (table.header[index] for index in places[:2])
                reason = Message("column-repeats", first=first)
                log.bad_cells.append(Problem(table.name, table.header_row, second, reason))
            meanings = [None if index in places else each for index, each in enumerate(meanings)]
    return [each or IGNORE for each in meanings]


def is_understood(
    log: ImportLog, table: Table, heading: str, meaning: str, meanings: Collection[str | None] = ()
) -> bool:
    """Tell whether every qualifier in a heading is understood. If not, log the column as bad."""
    try:
        qualifiers = [] if meaning == "global_id" else qualifiers_of(heading)  # one matches exactly or not at all
        read_units(log.inventory, meaning, qualifiers, [each for each in meanings if each])
    except Refusal as refusal:
        reason = Message("column-not-read", cause=refusal)
        log.bad_cells.append(Problem(table.name, table.header_row, heading, reason))
        return False
    return True


def _units(log: ImportLog, key: str, headings: Mapping[str, str]) -> Units:
    """Read the qualifiers that are understood. A column that has others is read only if the user chose its meaning."""
    meaning, understood = key.partition(":")[0], list[str]()
    for qualifier in qualifiers_of(headings[key]):
        try:
            read_units(log.inventory, meaning, [*understood, qualifier], headings)
            understood.append(qualifier)
        except Refusal:
            if meaning in (*_NUMBERS, *DAYS):
                log.notes.append(Message("qualifier-ignored", heading=headings[key], qualifier=qualifier))
    return read_units(log.inventory, meaning, understood, headings)


def _from_context(table: Table, index: int, heading: str, meanings: list[str | None]) -> str | None:
    """Guess a column's meaning. GlobalIds show by their shape; a bare `Date` or `Unit` goes by the other columns."""
    if (cells := column_of(table, index)) and all(re.fullmatch(r"[0-3][\w$]{21}", cell) for cell in cells):
        return "global_id"
    if heading_key(heading) in ("date", "datum") and "score" in meanings:
        return "inspected"
    if heading_key(heading) not in ("unit", "units", "uom", "unitofmeasure", "einheit", "eenheid", "unite", "enhet"):
        return None
    has_life = keys.REFERENCE_LIFE in meanings
    if has_life and any(map(time_unit, cells)):
        return "life_unit"
    return "per" if not set(RATES).isdisjoint(meanings) else "unit" if "limit" in meanings else None


def read_rows(log: ImportLog, table: Table, meanings: list[str], day_first: bool | None, source: str) -> Iterator[Row]:
    is_wide = meanings.count("score") > 1
    places = {
        f"score:{table.header[index]}" if is_wide and meaning == "score" else meaning: index
        for index, meaning in enumerate(meanings)
        if meaning != IGNORE
    }
    headings = {key: table.header[index] for key, index in places.items()}
    columns = {key: column_of(table, index) for key, index in places.items()}
    formats = find_formats(log, table, columns, headings, day_first)
    for number, cells in table.lines:
        known = {key: cells[index] for key, index in places.items() if index < len(cells) and cells[index]}
        known = {key: text for key, text in known.items() if key not in MATCHED_BY or text.lower() not in ("-", "n/a")}
        if table.has_extra_cells(cells):
            log.bad_cells.append(Problem(table.name, number, "", Message("too-many-cells")))
        elif known:
            yield Row(table.name, number, known, headings, formats, source)


def find_formats(
    log: ImportLog, table: Table, columns: Mapping[str, list[str]], headings: Mapping[str, str], day_first: bool | None
) -> CellFormats:
    """Find how each column writes numbers and dates: from its own cells, or else from the rest of its table."""
    numbers = {key: texts for key, texts in columns.items() if key.partition(":")[0] in _NUMBERS}
    days = {key: [text for text in texts if not is_placeholder(text)] for key, texts in columns.items() if key in DAYS}
    sign = decimal_sign(text for texts in numbers.values() for text in texts)
    table_order = date_order(text for texts in days.values() for text in texts)
    orders, units = {}, {key: _units(log, key, headings) for key in headings}
    for key, texts in days.items():
        column_order = date_order(texts) if units[key].day_first is None else units[key].day_first
        orders[key] = next((each for each in (day_first, column_order, table_order) if each is not None), None)
        place = {"sheet": table.name, "column": headings.get(key, MEANINGS[key].label)}
        is_assumed = day_first is None and column_order is None and table_order is not None
        if is_assumed and any("/" in text for text in texts):
            log.notes.append(Message("day-first-assumed" if table_order else "month-first-assumed", **place))
        if short := next((text for text in texts if not re.search(r"\d{4}", text) and not text.isdecimal()), None):
            log.notes.append(Message("short-year-assumed", **place, short=short))
    signs = {key: decimal_sign(texts) or sign for key, texts in numbers.items()}
    return CellFormats(signs, orders, table.separator == ";", units)
