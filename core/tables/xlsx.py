"""Reads and writes XLSX, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from functools import cache
from itertools import count, repeat
from pathlib import Path
from typing import Any

from ..support.messages import Message
from ..support.progress import tracked
from ..support.text import without_controls, without_invisibles
from .cells import MAX_COLUMNS, Lines, figure
from .pages import LOCKED_MESSAGE, Column, Page

# Some COBie writers put values in it that the schema forbids, and openpyxl then gives up on the whole sheet.
_SORT_STATE = re.compile(rb"<((?:\w+:)?sortState)\b[^>]*?(?:/>|>.*?</\1>)", re.DOTALL)
_NO_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^>]*/>)(?!\s*<(?:\w+:)?v>[^<])")
_LONGEST_MESSAGE = 255  # Excel's limit, also for a list of choices


def xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bool, Lines]]:
    """Yield each sheet's name, whether it is hidden, and its lines."""
    from openpyxl import load_workbook

    mended, lacks_results = io.BytesIO(), False
    with zipfile.ZipFile(mended, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            data = archive.read(name)
            if "worksheets/" in name:
                data = _SORT_STATE.sub(b"", data) if b"sortState" in data else data
                lacks_results = lacks_results or bool(_NO_RESULT.search(data))
            copy.writestr(name, data)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions that are not read
        results = load_workbook(mended, read_only=True, data_only=True)
        formulas = load_workbook(io.BytesIO(mended.getvalue()), read_only=True) if lacks_results else None
    for sheet in results.worksheets:
        yield sheet.title, sheet.sheet_state != "visible", _lines(sheet, formulas[sheet.title] if formulas else None)


def _lines(results: Any, formulas: Any) -> Lines:
    for sheet in filter(None, (results, formulas)):
        sheet.reset_dimensions()  # some writers state a wrong size
    rows = zip(results.iter_rows(), formulas.iter_rows() if formulas else repeat(repeat(None)), strict=False)
    for number in count(1):
        with warnings.catch_warnings(action="ignore"):
            row = next(rows, None)
        if row is None:
            return
        yield number, [_text(cell, source) for cell, source in zip(row[0][:MAX_COLUMNS], row[1], strict=False)]


def _text(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(source.value) if source and source.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    if type(value) in (int, float):
        return figure(value, "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""))
    return without_invisibles(str(value))


def write_xlsx(file: Path, pages: Sequence[Page]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    try:
        for page in pages:
            _write_page(book.create_sheet(page.title), page)
    finally:  # also when cancelled: only saving removes openpyxl's temporary files
        book.save(file)


def _write_page(sheet: Any, page: Page) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    last = len(page.rows) + 1
    sheet.freeze_panes = f"{get_column_letter(page.frozen_columns + 1)}2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(page.columns))}{last}"
    sheet.row_dimensions[1].height = 48
    sheet.print_title_rows, sheet.page_setup.orientation = "1:1", "landscape"
    if page.printed_columns:
        sheet.print_area, sheet.print_options.gridLines = f"A1:{get_column_letter(page.printed_columns)}{last}", True
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    for index, column in enumerate(page.columns):
        letter = get_column_letter(index + 1)
        sheet.column_dimensions[letter].width = page.width(index)
        if column.is_text:
            sheet.column_dimensions[letter].number_format = "@"
        if page.rows and (rule := _validation(column)):
            rule.add(f"{letter}2:{letter}{last}")
            sheet.data_validations.append(rule)

    @cache
    def style(colour: str, number_format: str, is_heading: bool) -> Any:
        """Return a style for cells to share, because setting a style on each cell takes most of the time."""
        sample: Any = WriteOnlyCell(sheet)
        sample.number_format = number_format
        if colour:
            sample.fill = PatternFill("solid", start_color=colour)
        if is_heading:
            sample.font = Font(name="Calibri", size=11, bold=True)
            sample.alignment = Alignment(wrap_text=True, vertical="top")
        return sample._style

    def cell(value: Any, column: Column, is_heading: bool = False) -> Any:
        colour = column.fill(is_heading)
        if value in (None, "") and not colour:
            return None
        is_text = isinstance(value, str) and bool(value)
        written: Any = WriteOnlyCell(sheet, without_controls(value) if is_text else None if value == "" else value)
        if is_text:
            written.data_type = "s"
        number_format = "yyyy-mm-dd" if isinstance(value, date) else "@" if is_text or column.is_text else "General"
        written._style = style(colour, number_format, is_heading)
        return written

    sheet.append([cell(column.heading, column, True) for column in page.columns])
    for row in tracked(page.rows, Message("writing-sheet", sheet=page.title)):
        sheet.append([cell(value, column) for value, column in zip(row, page.columns, strict=False)])


def _validation(column: Column) -> Any:
    from openpyxl.worksheet.datavalidation import DataValidation

    if column.is_locked:
        return DataValidation("custom", formula1="FALSE", showErrorMessage=True, error=LOCKED_MESSAGE)
    choices, prompt = ",".join(column.choices), column.help[:_LONGEST_MESSAGE] or None
    if choices and len(choices) <= _LONGEST_MESSAGE:
        return DataValidation("list", formula1=f'"{choices}"', allow_blank=True, showInputMessage=True, prompt=prompt)
    return DataValidation(showInputMessage=True, prompt=prompt) if prompt else None
