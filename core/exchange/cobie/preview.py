"""What a COBie workbook would change."""

from collections.abc import Mapping
from dataclasses import replace

from ...fields.storage import ACTUAL, EXPECTED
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
from ..schedule.histories import import_inspection, import_readings
from ..schedule.import_log import ImportLog
from ..schedule.matching import RowMatcher
from ..schedule.meanings import COLUMN_FIELDS, SETTINGS
from ..schedule.outcome import Form, ImportPreview
from ..schedule.rates import import_rates, read_rate
from ..schedule.rows import Row
from ..schedule.values import import_values, read_content
from .attribute_names import LIFE_TYPE_KEY, MEASURED_UTILIZATION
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
    marks = Marks(matcher.inventory, book, links)
    currency = next((record.cells.get("CurrencyUnit", "") for record in records_of(book, FACILITY)), "")
    types, components = (_matched_rows(log, links, book, title, name, day_first, marks) for title in (TYPE, COMPONENT))
    entries = [
        (edited._replace(row=_in_currency(edited.row, currency)) if entry.key == COST else edited, link)
        for entry, link in _linked(log, matcher, links, list(entries_of(book)), name, day_first)
        if (edited := marks.edited(entry))
    ]
    # The project's scales come first. What a component says of itself comes before what its Type row says of it.
    entries.sort(key=lambda each: (each[0].key not in SETTINGS, sheet_title(each[0].sheet) == TYPE))
    for entry, link in tracked(entries, Message("comparing-rows")):
        if entry.key != DAILY_MEAN:
            _import_entry(log, matcher, entry, link)
    means = ((entry.row, _lacking(matcher, entry, link)) for entry, link in entries if entry.key == DAILY_MEAN)
    import_readings(log, matcher, means)
    for row, link in components:
        import_values(log, matcher, row, link.subjects)
    for row, link in types:
        _import_type(log, matcher, row, link, currency)
    is_ours = any(entry.record.cells.get("ExtSystem") == APPLICATION for entry, _ in entries)
    if is_ours and PICK_LISTS not in book and matcher.inventory.data_id:
        log.notes.append(Message("marks-lost", file=name))
    return log.preview(Form.COBIE)


def _matched_rows(
    log: ImportLog, links: Links, book: Book, title: str, source: str, day_first: bool | None, marks: Marks
) -> list[tuple[Row, Link]]:
    """Return the rows of the Type or the Component sheet that match the model, each with its link."""
    if (sheet := book.get(title)) is None:
        return []
    headings = {key: sheet.heading(column) for key, column in _COLUMNS[title].items()}
    read = {key: _COLUMNS[title][key] for key in headings if is_understood(log, sheet.table, headings[key], key)}
    row_cells = [_cells(record, read) for record in sheet.records]
    columns = {key: [cells[key] for cells in row_cells if key in cells] for key in headings}
    formats, matched, unknown = find_formats(log, sheet.table, columns, headings, day_first), [], 0
    for record, cells in zip(sheet.records, row_cells, strict=True):
        row, link = Row(sheet.table.name, record.number, cells, headings, formats, source), links.of_row(title, record)
        unknown += not row.has(keys.REFERENCE_LIFE)
        name = record.cells.get("Name", "")
        why = Message("cobie-type-unmatched" if title == TYPE else "cobie-component-unmatched", name=name)
        log.count(row.sheet, row.number, None if link.holders else why)
        edited = {key: text for key, text in cells.items() if not marks.is_unedited(title, record, read[key])}
        matched += [(replace(row, cells=edited), link)] if link.holders else []
    if title == TYPE and unknown:
        log.notes.append(Message("expected-life-unknown", unknown=unknown, count=len(row_cells)))
    return matched


def _in_currency(row: Row, currency: str) -> Row:
    """Give the facility's currency to a cost that names none."""
    return row if currency_in(row.text(keys.CURRENCY)) else replace(row, cells={**row.cells, keys.CURRENCY: currency})


def _cells(record: Record, columns: Mapping[str, str]) -> dict[str, str]:
    """Drop the fillers: templates put zeros or a column's own name, and exporters the start of 1970 for no date."""
    given = {key: record.cells.get(column, "0") for key, column in columns.items()}
    given = {key: text for key, text in given.items() if text != EPOCH.isoformat()}
    return {key: text for key, text in given.items() if not is_zero(text) and squash(text) != squash(columns[key])}


def _linked(
    log: ImportLog, matcher: RowMatcher, links: Links, entries: list[CobieEntry], source: str, day_first: bool | None
) -> list[tuple[CobieEntry, Link]]:
    linked, estimates = [], set[int]()
    for entry in entries:
        try:
            link, why = _link(matcher, links, entry), None
        except Refusal as refusal:
            link, why = Link(), refusal.message
        if entry.key == LIFE_TYPE_KEY and squash(entry.row.text(entry.key)).upper() in (EXPECTED, ACTUAL):
            estimates.update(id_ for id_ in link.subjects if id_ in matcher.inventory.elements)
        elif entry.key in _USED:
            log.count(entry.row.sheet, entry.row.number, why)
            linked += [] if why else [(entry, link)]
    if doubts := [entry for entry, _ in linked if entry.doubt]:
        first = {"number": doubts[0].doubt, "sheet": doubts[0].row.sheet, "row": doubts[0].row.number}
        log.notes.append(Message("decimal-comma-assumed", count=len(doubts), **first))

    def ready(entry: CobieEntry, link: Link) -> CobieEntry:
        row = replace(entry.row, source=source)
        if day_first is not None:
            row = replace(row, formats=replace(row.formats, day_first=dict.fromkeys(COLUMN_FIELDS, day_first)))
        if entry.key == keys.REFERENCE_LIFE and link.subjects and estimates.issuperset(link.subjects):
            cells = {keys.STATED_LIFE if key == entry.key else key: text for key, text in row.cells.items()}
            row = replace(row, cells=cells, headings={**row.headings, keys.STATED_LIFE: row.headings[entry.key]})
        return entry._replace(row=row)

    return [(ready(entry, link), link) for entry, link in linked]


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
    """Return the subjects that lack the series. A daily mean, like a measured utilization, only stands in for it."""
    name, inventory = squash(entry.row.text("series")), matcher.inventory
    return [id_ for id_ in link.holders if all(squash(each.name) != name for each in readings_of(inventory, id_))]


def _import_entry(log: ImportLog, matcher: RowMatcher, entry: CobieEntry, link: Link) -> None:
    row, inventory = entry.row, log.inventory
    if entry.key == UNKNOWN_IMPACT:
        with log.cell(row, entry.key):
            parse_indicator(row.text(entry.key))
    elif entry.key in INDICATORS:
        import_rates(log, matcher, row, link.subjects)
        import_rates(log, matcher, row, link.loose, is_fallback=True)
    elif entry.key == INSPECTION:
        import_inspection(log, matcher, row, link.holders)
    elif entry.key != MEASURED_UTILIZATION or not any(measured_utilization(inventory, id_) for id_ in link.holders):
        import_values(log, matcher, row, link.subjects)
        import_values(log, matcher, row, link.loose, is_fallback=True)


def _import_type(log: ImportLog, matcher: RowMatcher, row: Row, link: Link, currency: str) -> None:
    """Import a Type row's life and cost. Where the one figure sums up a range, layers or several rates, those stay."""
    if row.has(keys.REFERENCE_LIFE):
        with log.cell(row, keys.REFERENCE_LIFE):
            life = read_content(row, COLUMN_FIELDS[keys.REFERENCE_LIFE])
            if not (life.is_certain and is_same(life.likely, expected_life(log.inventory, link))):
                import_values(log, matcher, row, link.subjects)
                import_values(log, matcher, row, link.loose, is_fallback=True)
    if row.has(_COST):
        with log.cell(row, _COST):
            cost, row = read_rate(row, _COST).amount, replace(row, cells={_COST: row.text(_COST), "per": "item"})
            row = _in_currency(row, currency) if not currency_in(row.text(_COST)) else row
            if not (cost.is_certain and is_same(cost.likely, replacement_cost(log.inventory, link))):
                import_rates(log, matcher, row, link.subjects)
                import_rates(log, matcher, row, link.loose, is_fallback=True)
