"""What the readers and writers of every table format agree on about a cell."""

import re
from collections.abc import Iterator

MAX_COLUMNS = 500  # one formatted row can make a sheet claim 16,384
FORMULA_START = re.compile(r"'*(?:[\s\ufeff\u200b]*[=+\-@]|[\t\r])")  # a spreadsheet may trim a cell first

Lines = Iterator[tuple[int, list[str]]]  # each with the number that a spreadsheet shows


class Figure(str):
    """The text of a cell that a workbook holds as a number, so that its point is sure to be a decimal point."""

    __slots__ = ()


def figure(number: float, is_percent: bool = False) -> Figure:
    return Figure(f"{number * 100:.13g}%" if is_percent else f"{number:.15g}")


def csv_text(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would run as a formula."""
    return f"'{text}" if FORMULA_START.match(text) else text
