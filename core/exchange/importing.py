"""Reads a spreadsheet once, whatever it holds, and says what importing it would change."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from ..method.inputs.inventory import Inventory
from ..support.files import PathLike
from ..support.messages import Refusal
from ..tables.header_finder import Table
from .cobie.book import Book, find_book, read_tables
from .cobie.preview import preview_cobie
from .schedule.columns import is_schedule
from .schedule.matching import RowMatcher
from .schedule.outcome import Form, ImportPreview
from .schedule.preview import preview_tables
from .survey_sheet import is_survey, preview_survey

DATE_ORDERS = {"day-first": True, "month-first": False}


class Spreadsheet(NamedTuple):
    """The contents of a file as plain data, which can be kept while a user tries one mapping after another."""

    name: str
    form: Form
    tables: tuple[Table, ...] = ()
    book: Book | None = None
    folder: str = ""  # from which a survey sheet names its photographs


def read_spreadsheet(path: PathLike, *, encoding: str = "") -> Spreadsheet:
    """Read a CSV, XLSX or ODS file. Its content tells whether it is one of ours, COBie, or any other table."""
    file = Path(path)
    tables = read_tables(file, encoding)
    if any(map(is_survey, tables)):
        return Spreadsheet(file.name, Form.SURVEY, tuple(tables), folder=str(file.parent))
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
    """Return what an import would change. `mapping` gives a heading a key of `column_meanings`, over the usual one.

    `date_order` is "day-first" or "month-first". `target` is "occurrence" or "type"; without it, a value goes to
    what its row names.

    >>> preview = preview_import(inventory, read_spreadsheet("survey.csv"), {"Put in": "installation_date"})
    >>> apply_change(model, preview.change)
    """
    if date_order and date_order not in DATE_ORDERS:
        raise Refusal("no-such-date-order", date_order=date_order, options=" or ".join(DATE_ORDERS))
    matcher, day_first = RowMatcher(inventory, target), DATE_ORDERS.get(date_order or "")
    if spreadsheet.form is Form.SURVEY:
        return preview_survey(inventory, spreadsheet.tables, spreadsheet.folder, day_first)
    if spreadsheet.book is None:
        return preview_tables(matcher, spreadsheet.name, spreadsheet.form, spreadsheet.tables, mapping or {}, day_first)
    if mapping:
        raise Refusal("cobie-takes-no-mapping", spreadsheet=spreadsheet.name)
    return preview_cobie(matcher, spreadsheet.name, spreadsheet.book, day_first)
