"""What a COBie workbook would change."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...ifc.stamps import APPLICATION
from ...method.inputs import keys
from ...method.inputs.impacts import COST, INDICATORS, parse_indicator
from ...method.inputs.recorded import measured_utilization, readings_of
from ...method.numbers.currencies import currency_in
from ...support.messages import Message, Refusal
from ...support.progress import tracked
from ...support.text import squash
from ...tables.keyed import Record
from ..schedule.columns import find_formats, is_understood
from ..schedule.histories import take_inspection, take_readings
from ..schedule.import_log import ImportLog
from ..schedule.matching import RowMatcher
from ..schedule.meanings import COLUMN_FIELDS, SETTINGS
from ..schedule.outcome import Form, ImportPreview
from ..schedule.rates import read_rate, take_rates
from ..schedule.rows import Row
from ..schedule.values import read_content, take_values
from .attribute_names import LIFE_TYPE_KEY, MEASURED_UTILIZATION, STATED_TYPES
from .book import COMPONENT, EPOCH, FACILITY, PICK_LISTS, TYPE, Book, records_of, sheet_title
from .entries import DAILY_MEAN, INSPECTION, UNKNOWN_IMPACT, CobieEntry, entries_of, is_zero
from .links import Link, Links
from .marks import Marks
from .type_figures import expected_life, is_same, replacement_cost

_COST = "replacement_cost"
_COLUMNS = {
    TYPE: {keys.REFERENCE_LIFE: "ExpectedLife", "life_unit": "DurationUnit", _COST: "ReplacementCost"},
    COMPONENT: {keys.INSTALLATION_DATE: "InstallationDate"},
}
_USED = {*COLUMN_FIELDS, *INDICATORS, INSPECTION, DAILY_MEAN, MEASURED_UTILIZATION, UNKNOWN_IMPACT}


def preview_cobie(matcher: RowMatcher, name: str, book: Book, day_first: bool | None) -> ImportPreview:
    log, links = ImportLog(matcher.inventory), Links(matcher, book)
    marks, currency = Marks(matcher.inventory, book, links), _currency(book)
    types, components = (_listed(log, links, book, title, name, day_first, marks) for title in (TYPE, COMPONENT))
    entries = [
        (edited._replace(row=_in_currency(edited.row, currency)) if entry.key == COST else edited, link)
        for entry, link in _linked(log, matcher, links, list(entries_of(book)), name, day_first)
        if (edited := marks.edited(entry))
    ]
    # The project's scales come first. What a component says of itself comes before what its Type row says of it.
    entries.sort(key=lambda each: (each[0].key not in SETTINGS, sheet_title(each[0].sheet) == TYPE))
    for entry, link in tracked(entries, Message("comparing-rows")):
        if entry.key != DAILY_MEAN:
            _take_entry(log, matcher, entry, link)
    means = ((entry.row, _lacking(matcher, entry, link)) for entry, link in entries if entry.key == DAILY_MEAN)
    take_readings(log, matcher, means)
    for row, link in components:
        take_values(log, matcher, row, link.subjects)
    for row, link in types:
        _take_type(log, matcher, row, link, currency)
    is_ours = any(entry.record.cells.get("ExtSystem") == APPLICATION for entry, _ in entries)
    if is_ours and PICK_LISTS not in book and matcher.inventory.data_id:
        log.notes.append(Message("marks-lost", file=name))
    return log.preview(Form.COBIE)


def _listed(
    log: ImportLog, links: Links, book: Book, title: str, source: str, day_first: bool | None, marks: Marks
) -> list[tuple[Row, Link]]:
    """The rows of the Type or the Component sheet that match."""
    if (sheet := book.get(title)) is None:
        return []
    headings = {key: sheet.heading(column) for key, column in _COLUMNS[title].items()}
    read = {key: _COLUMNS[title][key] for key in headings if is_understood(log, sheet.table, headings[key], key)}
    said = [_cells(record, read) for record in sheet.records]
    columns = {key: [cells[key] for cells in said if key in cells] for key in headings}
    formats, found, unknown = find_formats(log, sheet.table, columns, headings, day_first), [], 0
    for record, cells in zip(sheet.records, said, strict=True):
        row, link = Row(sheet.table.name, record.number, cells, headings, formats, source), links.of_row(title, record)
        unknown += not row.has(keys.REFERENCE_LIFE)
        why = Message(
            "cobie-type-unmatched" if title == TYPE else "cobie-component-unmatched", name=record.cells.get("Name", "")
        )
        log.count(row.sheet, row.number, None if link.holders else why)
        edited = {key: text for key, text in cells.items() if not marks.is_unedited(title, record, read[key])}
        found += [(replace(row, cells=edited), link)] if link.holders else []
    if title == TYPE and unknown:
        log.notes.append(Message("expected-life-unknown", unknown=unknown, count=len(said)))
    return found


def _currency(book: Book) -> str:
    return next((record.cells.get("CurrencyUnit", "") for record in records_of(book, FACILITY)), "")


def _in_currency(row: Row, currency: str) -> Row:
    """A cost that names no currency is in the facility's."""
    return row if currency_in(row.text(keys.CURRENCY)) else replace(row, cells={**row.cells, keys.CURRENCY: currency})


def _cells(record: Record, columns: Mapping[str, str]) -> dict[str, str]:
    """Templates fill a column with zeros or with its own name, and exporters an empty date with the start of 1970."""
    given = {key: record.cells.get(column, "0") for key, column in columns.items()}
    given = {key: text for key, text in given.items() if text != EPOCH.isoformat()}
    return {key: text for key, text in given.items() if not is_zero(text) and squash(text) != squash(columns[key])}


def _linked(
    log: ImportLog, matcher: RowMatcher, links: Links, entries: list[CobieEntry], source: str, day_first: bool | None
) -> list[tuple[CobieEntry, Link]]:
    found, estimates = [], set[int]()
    for entry in entries:
        try:
            link, why = _link(matcher, links, entry), None
        except Refusal as refusal:
            link, why = Link(), refusal.message
        if entry.key == LIFE_TYPE_KEY and squash(entry.row.text(entry.key)).upper() in STATED_TYPES:
            estimates.update(id_ for id_ in link.subjects if id_ in matcher.inventory.elements)
        elif entry.key in _USED:
            log.count(entry.row.sheet, entry.row.number, why)
            found += [] if why else [(entry, link)]
    if doubts := [entry for entry, _ in found if entry.doubt]:
        log.notes.append(
            Message(
                "decimal-comma-assumed",
                count=len(doubts),
                number=doubts[0].doubt,
                sheet=doubts[0].row.sheet,
                row=doubts[0].row.number,
            )
        )

    def ready(entry: CobieEntry, link: Link) -> CobieEntry:
        row = replace(entry.row, source=source)
        if day_first is not None:
            row = replace(row, formats=replace(row.formats, day_first=dict.fromkeys(COLUMN_FIELDS, day_first)))
        if entry.key == keys.REFERENCE_LIFE and link.subjects and estimates.issuperset(link.subjects):
            cells = {keys.STATED_LIFE if key == entry.key else key: text for key, text in row.cells.items()}
            row = replace(row, cells=cells, headings={**row.headings, keys.STATED_LIFE: row.headings[entry.key]})
        return entry._replace(row=row)

    return [(ready(entry, link), link) for entry, link in found]


def _link(matcher: RowMatcher, links: Links, entry: CobieEntry) -> Link:
    title = sheet_title(entry.sheet)
    if entry.rowless:
        return Link(tuple(matcher.match(dict(entry.rowless))))
    if title == FACILITY and entry.key in SETTINGS:
        return Link((matcher.inventory.project_id,))
    if title is None or not (link := links.of_name(title, entry.row_name)).holders:
        raise Refusal("cobie-row-not-found", sheet=entry.sheet, name=entry.row_name)
    return link


def _lacking(matcher: RowMatcher, entry: CobieEntry, link: Link) -> list[int]:
    """A daily mean, like a measured utilization, only stands in for readings that the model lacks."""
    name, inventory = squash(entry.row.text("series")), matcher.inventory
    return [id_ for id_ in link.holders if all(squash(each.name) != name for each in readings_of(inventory, id_))]


def _take_entry(log: ImportLog, matcher: RowMatcher, entry: CobieEntry, link: Link) -> None:
    row, inventory = entry.row, log.inventory
    if entry.key == UNKNOWN_IMPACT:
        with log.cell(row, entry.key):
            parse_indicator(row.text(entry.key))
    elif entry.key in INDICATORS:
        take_rates(log, matcher, row, link.subjects)
        take_rates(log, matcher, row, link.loose, yields=True)
    elif entry.key == INSPECTION:
        take_inspection(log, matcher, row, link.holders)
    elif entry.key != MEASURED_UTILIZATION or not any(measured_utilization(inventory, id_) for id_ in link.holders):
        take_values(log, matcher, row, link.subjects)
        take_values(log, matcher, row, link.loose, yields=True)


def _take_type(log: ImportLog, matcher: RowMatcher, row: Row, link: Link, currency: str) -> None:
    """These two columns hold one figure each. Where that sums up a range, layers or several rates, those stay."""
    if row.has(keys.REFERENCE_LIFE):
        with log.cell(row, keys.REFERENCE_LIFE):
            life = read_content(row, COLUMN_FIELDS[keys.REFERENCE_LIFE])
            if not (life.is_certain and is_same(life.likely, expected_life(log.inventory, link))):
                take_values(log, matcher, row, link.subjects)
                take_values(log, matcher, row, link.loose, yields=True)
    if row.has(_COST):
        with log.cell(row, _COST):
            cost, row = read_rate(row, _COST).amount, replace(row, cells={_COST: row.text(_COST), "per": "item"})
            row = _in_currency(row, currency) if not currency_in(row.text(_COST)) else row
            if not (cost.is_certain and is_same(cost.likely, replacement_cost(log.inventory, link))):
                take_rates(log, matcher, row, link.subjects)
                take_rates(log, matcher, row, link.loose, yields=True)
