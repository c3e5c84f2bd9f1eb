"""Adds the matches that a person has checked to an office library, and leaves the rest of it as it is."""

from collections.abc import Iterable, Mapping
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
from .office_columns import COLUMNS, RULE_COLUMNS
from .office_saving import library_rows, write_library
from .review import Reviewed

_WRITTEN = ("component", "life", "source", *RULE_COLUMNS)


def save_corrections(inventory: Inventory, reviewed: Iterable[Reviewed], path: PathLike) -> int:
    """Write a row for each checked match, and return their number. A row with the same rule gets the new life.

    >>> save_corrections(inventory, review_matches(assessment, libraries), "office.xlsx")
    """
    check_ending(path, ".xlsx", ".csv")
    checked = [each for each in reviewed if each.is_checked]
    lives = (Edit(id_, keys.REFERENCE_LIFE, each.life) for each in checked for id_ in each.subject_ids)
    if not (rows := library_rows(without_lives(inventory).after(Change(tuple(lives))))):
        raise Refusal("no-corrections")
    if not (file := Path(path)).exists():
        write_library([{key: row.get(key, "") for key in _WRITTEN} | {"impacts": ()} for row in rows], file)
        return len(rows)
    read_office_library(file)  # what is no library is not touched
    table, columns = find_library_table(file)
    with replacing(file) as draft:
        amend_table(file, draft, table, _patch(table, [*map(meanings_in(columns), table.header)], rows))
        read_office_library(draft)
    return len(rows)


def _patch(table: Table, meanings: list[str | None], rows: list[dict[str, object]]) -> dict[int, dict[int, object]]:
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
        if number := known.get(_rule(row)):
            # Its name stays, since other projects cite it.
            cells = {"life": row["life"], "source": row["source"], "lowest": "", "highest": ""}
        else:
            number, last_row, last_item = last_row + 1, last_row + 1, last_item + 1
            cells = {"item": last_item, **{key: row[key] for key in _WRITTEN if row.get(key)}}
        patch[number] = {places[key]: cell for key, cell in cells.items() if key in places}
    return patch


def _rule(cells: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(name_key(str(cells.get(key, ""))) for key in RULE_COLUMNS)
