"""A workbook's record of what it was exported with, so that importing it again undoes no newer work."""

from __future__ import annotations

from collections.abc import Iterator

from ..exchange.tables import Record
from ..method.inventory import Inventory
from ..sheets.marks import as_number, came_from, marks, origin_mark
from .book import AS_EXPORTED, ATTRIBUTE, COMPONENT, IMPACT, PICK_LISTS, TYPE, Book, records_of
from .entries import entries_of

_ROW = ("SheetName", "RowName", "Value", "Unit", "ImpactType", "ImpactStage", "ImpactUnit", "Description")
_ROW_TIMES = ("LeadInTime", "Duration", "LeadOutTime")
# By the column that holds a figure, the columns that say it.
_STATEMENTS: dict[str, dict[str, tuple[str, ...]]] = {
    TYPE: {"ExpectedLife": ("ExpectedLife", "DurationUnit"), "ReplacementCost": ("ReplacementCost",)},
    COMPONENT: {"InstallationDate": ("InstallationDate",)},
    ATTRIBUTE: {"Value": (*_ROW, "AllowedValues")},
    IMPACT: {"Value": (*_ROW, *_ROW_TIMES)},
}


def book_marks(inventory: Inventory, book: Book) -> list[str]:
    read = {(entry.row.sheet, entry.row.number) for entry in entries_of(book)}

    def cell_marks() -> Iterator[str]:
        for title, statements in _STATEMENTS.items():
            for record in records_of(book, title):
                if title in (TYPE, COMPONENT) or (title, record.number) in read:
                    yield from (_mark(title, record, column) for column in statements if column in record.cells)

    return [origin_mark(inventory), *dict.fromkeys(cell_marks())]


class Unedited:
    """The cells that are as they were exported from this very model."""

    def __init__(self, inventory: Inventory, book: Book) -> None:
        found = {mark for record in records_of(book, PICK_LISTS) for mark in record.cells.get(AS_EXPORTED, "").split()}
        self._marks = found if found and came_from(inventory, found) else set()

    def has(self, title: str, record: Record, column: str) -> bool:
        return bool(self._marks) and column in _STATEMENTS[title] and _mark(title, record, column) in self._marks


def _mark(title: str, record: Record, column: str) -> str:
    texts = (
        as_number(record.cells.get(each, "").removesuffix("T00:00:00"))
        for each in ("Name", *_STATEMENTS[title][column])
    )
    return marks([(f"{title} {column}", "|".join(text.strip() for text in texts))])
