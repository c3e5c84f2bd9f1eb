"""Reads a spreadsheet once, whatever it holds, and says what importing it would change."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from .cobie.book import Book, cobie_column, find_book
from .cobie.preview import preview_cobie
from .files import PathLike
from .method.errors import Refusal
from .method.inventory import Inventory
from .sheets.columns import is_schedule
from .sheets.matching import Matcher
from .sheets.meanings import recognise
from .sheets.outcome import Form, ImportPreview
from .sheets.preview import preview_tables
from .sheets.tables import Table, read_tables

DATE_ORDERS = {"day-first": True, "month-first": False}


class Spreadsheet(NamedTuple):
    """Plain data, so it can be kept while a user tries one mapping after another."""

    name: str
    form: Form
    tables: tuple[Table, ...] = ()
    book: Book | None = None


def read_spreadsheet(path: PathLike) -> Spreadsheet:
    """A CSV, XLSX or ODS file. Its content tells whether it is our schedule, COBie, or anybody's table."""
    file = Path(path)
    tables = read_tables(file, lambda heading: recognise(heading) or cobie_column(heading))
    if any(map(is_schedule, tables)):
        return Spreadsheet(file.name, Form.SCHEDULE, tuple(tables))
    if book := find_book(tables):
        return Spreadsheet(file.name, Form.COBIE, book=book)
    return Spreadsheet(file.name, Form.TABLE, tuple(tables))


def preview_import(
    inventory: Inventory,
    spreadsheet: Spreadsheet,
    mapping: Mapping[str, str] | None = None,
    *,
    date_order: str | None = None,
    target: str | None = None,
) -> ImportPreview:
    """Writes nothing. `mapping` gives headings a key of `column_meanings`, where what was recognised will not do.

    `date_order` is "day-first" or "month-first". `target` is "occurrence" or "type"; without it, a value goes to
    what its row names.

    >>> preview = preview_import(inventory, read_spreadsheet("survey.csv"), {"Put in": "installation_date"})
    >>> apply_change(model, preview.change)
    """
    if date_order and date_order not in DATE_ORDERS:
        raise Refusal(f"'{date_order}' is not a date order; use {' or '.join(DATE_ORDERS)}")
    matcher, day_first = Matcher(inventory, target), DATE_ORDERS.get(date_order or "")
    if spreadsheet.book is None:
        return preview_tables(matcher, spreadsheet.name, spreadsheet.form, spreadsheet.tables, mapping or {}, day_first)
    if mapping:
        raise Refusal(f"{spreadsheet.name} is COBie, whose columns have fixed meanings; leave out the mapping")
    return preview_cobie(matcher, spreadsheet.name, spreadsheet.book, day_first)
