"""The price table as a spreadsheet, which is also an office library that has no lives."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from ..library.office import find_library_table, read_office_library
from ..library.office_columns import COLUMNS
from ..method.inputs.impacts import COST, PRODUCTION, parse_phase
from ..method.numbers.currencies import are_different
from ..method.numbers.notation import distribution_text
from ..method.plan.prices import PriceLine
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from ..support.text import name_key
from ..tables.amending import amend_table
from ..tables.keyed import by_key, meanings_in
from ..tables.pages import Column, Page
from ..tables.writing import write_pages

_KEYS = ("component", "per", COST, "rate_source")


def export_prices(lines: Sequence[PriceLine], currency: str, path: PathLike) -> None:
    """Write every line, priced or not, as XLSX, ODS or CSV."""
    columns = (
        Column("Component", is_locked=True),
        Column("Found in", is_locked=True),
        Column("Quantity", is_locked=True),
        Column("Share of the work (%)", is_locked=True),
        Column("Per"),
        Column(f"Cost ({currency})" if currency else "Cost", "The price of one replacement, for each unit"),
        Column("Rate source", "Such as a quote or a price book"),
    )
    rows = [
        (
            each.name,
            ", ".join(filter(None, each.kinds)),
            round(each.quantity, 1),
            round(each.share * 100, 1),
            *_cells(each)[1:],
        )
        for each in lines
    ]
    write_pages(path, [Page("Prices", columns, rows, frozen_columns=1)])


def _cells(line: PriceLine) -> tuple[object, ...]:
    if (rate := line.rate) is None:
        return line.name, line.per.value, None, None
    return (
        line.name,
        rate.per.value,
        rate.amount.likely if rate.amount.is_certain else distribution_text(rate.amount),
        rate.source,
    )


def save_prices(lines: Sequence[PriceLine], currency: str, path: PathLike) -> int:
    """Add the priced lines to an office library, or start one, and return their number. The rest of it stays."""
    check_ending(path, ".xlsx", ".csv")
    file, priced = Path(path), [each for each in lines if each.rate]
    if not priced:
        raise Refusal("no-prices-to-save")
    if not file.exists():
        headings = [COLUMNS[key][0] + f" ({currency})" * bool(currency and key == COST) for key in _KEYS]
        write_pages(file, [Page("Library", [*map(Column, headings)], [*map(_cells, priced)])])
        return len(priced)
    rows = read_office_library(file).rows  # what is no library is not touched
    if other := next((each.currency for each in rows if are_different(currency, each.currency)), ""):
        raise Refusal("library-in-other-currency", library=file.name, currency=other, own=currency)
    table, columns = find_library_table(file)
    meanings = [*map(meanings_in(columns), table.header)]
    width = max(len(table.header), *(len(cells) for _, cells in table.lines))
    missing = [key for key in _KEYS if key not in meanings]
    places = {key: at for at, key in reversed([*enumerate(meanings), *enumerate(missing, width)]) if key in _KEYS}
    patch: dict[int, dict[int, object]] = {table.header_row: {places[key]: COLUMNS[key][0] for key in missing}}
    records = by_key(table, columns, repeatable=columns).records
    plain = {each.number for each in records if each.cells.get(COST) and not each.cells.get("activity")}
    plain -= {each.number for each in records if parse_phase(each.cells.get("phase", "")) != PRODUCTION}
    known = defaultdict(list)
    for row in rows:
        first = next((each for each in row.impacts if each.indicator == COST and each.phase == PRODUCTION), None)
        if first and row.line_numbers[0] in plain:
            known[name_key(row.component), first.per.value].append(row)
    last = table.last_row
    for cells in map(_cells, priced):
        alike = known[name_key(str(cells[0])), str(cells[1])]
        numbers = [row.line_numbers[0] for row in alike]
        if all(row.life for row in alike):  # a row with a life is found by its rule, and not by its name
            numbers.append(last := last + 1)
        patch |= {each: {places[key]: cell for key, cell in zip(_KEYS, cells, strict=True)} for each in numbers}
    with replacing(file) as draft:
        amend_table(file, draft, table, patch)
        saved = {(row.component, each.amount) for row in read_office_library(draft).rows for each in row.impacts}
        if not all(each.rate and (each.name, each.rate.amount) in saved for each in priced):
            raise Refusal("library-in-other-unit", library=file.name)
    return len(priced)
