"""Adds the matches that a person has checked to an office library, and leaves the rest of it as it is."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit
from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from ..support.text import name_key
from ..tables.amending import amend_table
from ..tables.header_finder import Table
from ..tables.keyed import meanings_in
from .life_gaps import without_lives
from .office import find_library_table, read_office_library
from .office_columns import COLUMNS, FACTOR_COLUMNS, RULE_COLUMNS
from .office_saving import library_rows, write_library
from .records import LibraryRow
from .review import Reviewed

_WRITTEN = ("component", "life", "source", *FACTOR_COLUMNS, *RULE_COLUMNS)


def save_corrections(inventory: Inventory, reviewed: Iterable[Reviewed], path: PathLike) -> int:
    """Write a row for each checked match, and return their number.

    >>> save_corrections(inventory, review_matches(assessment, libraries), "office.xlsx")
    """
    check_ending(path, ".xlsx", ".csv")
    file = Path(path)
    library = read_office_library(file) if file.exists() else None  # what is no library is not touched
    own = {row.source: row for row in library.rows} if library else {}
    if not (checked := [each for each in reviewed if each.is_checked]):
        raise Refusal("no-corrections")
    new = (each for each in checked if not _is_its_own_match(each, own))
    lives = (Edit(id_, keys.REFERENCE_LIFE, each.life) for each in new for id_ in each.subject_ids)
    rows = library_rows(without_lives(inventory).after(Change(tuple(lives))))
    if rows and not library:
        write_library([row | {"remark": ""} for row in rows], file)
    elif rows:
        table, columns = find_library_table(file)
        with replacing(file) as draft:
            amend_table(file, draft, table, _patch(table, [*map(meanings_in(columns), table.header)], rows, own))
            read_office_library(draft)
    return len(rows)


def _is_its_own_match(reviewed: Reviewed, own: Mapping[str, LibraryRow]) -> bool:
    """Tell whether the library gives this life already, so that there is nothing to correct."""
    row = own.get(reviewed.life.source) if reviewed.life else None
    is_proposed = any(each.row == row for each in reviewed.matches[:1])
    return bool(is_proposed and row and reviewed.life and reviewed.life.content == row.life)


def _patch(
    table: Table, meanings: list[str | None], rows: list[dict[str, object]], own: Mapping[str, LibraryRow]
) -> dict[int, dict[int, object]]:
    """Return the cells to write, by row number and column. Missing columns go to the right of all others."""
    width = max(len(table.header), *(len(cells) for _, cells in table.lines))
    missing = [key for key in _WRITTEN if key not in meanings and any(row.get(key) for row in rows)]
    places = {key: at for at, key in reversed([*enumerate(meanings), *enumerate(missing, width)]) if key}
    patch: dict[int, dict[int, object]] = {table.header_row: {places[key]: COLUMNS[key][0] for key in missing}}
    lines = {number: {key: cells[at] for key, at in places.items() if at < len(cells)} for number, cells in table.lines}
    known = {_rule(cells): number for number, cells in reversed(lines.items())}
    items = [int(item) for cells in lines.values() if (item := cells.get("item", "")).isdecimal()]
    last_row, last_item = table.last_row, max(items, default=0)
    for row in rows:
        figures: dict[str, object] = dict.fromkeys(("lowest", "highest", *FACTOR_COLUMNS), "")
        figures |= {key: row[key] for key in ("life", "source", *FACTOR_COLUMNS) if key in row}
        # One of the library's own products is copied as the office typed it, with its factors and rates.
        first, *rates = _lines_of(own.get(str(row["source"])), table) or [[]]
        if first:
            figures |= {"source": ""} | {
                key: first[at] for key, at in places.items() if at < len(first) and key in figures
            }
        if (number := known.get(_rule(row))) and lines[number]["component"] == row["component"]:
            patch[number] = {places[key]: cell for key, cell in figures.items() if key in places}
            continue
        if number:  # another product, which stays in the library but is no longer given to these
            patch[number] = {places[key]: "" for key in RULE_COLUMNS if lines[number].get(key)}
        last_item += 1
        cells = figures | {"item": last_item} | {key: row.get(key, "") for key in ("component", *RULE_COLUMNS)}
        written = dict[int, object](enumerate(first)) | {places[key]: cells[key] for key in cells if key in places}
        for line in (written, *(dict[int, object](enumerate(each)) for each in rates)):
            last_row += 1
            patch[last_row] = {at: cell for at, cell in line.items() if cell != ""}
    return patch


def _lines_of(row: LibraryRow | None, table: Table) -> list[Sequence[str]]:
    return [cells for number, cells in table.lines if number in row.line_numbers] if row else []


def _rule(cells: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(name_key(str(cells.get(key, ""))) for key in RULE_COLUMNS)
