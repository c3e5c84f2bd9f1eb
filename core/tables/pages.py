"""A workbook to be written, whatever its format."""

from collections.abc import Sequence
from typing import NamedTuple

HEADER_COLOUR, LOCKED_COLOUR = "DCE6F1", "EDEDED"
LOCKED_MESSAGE = "This column comes from the model. A change here is not imported."


class Column(NamedTuple):
    heading: str
    help: str = ""  # shown while a cell is selected
    choices: tuple[str, ...] = ()
    is_locked: bool = False  # grey, and it turns typing away. Protecting the sheet would also forbid sorting
    is_text: bool = False  # even its empty cells, or Excel makes a date of the range 10-12
    colour: str = ""

    def fill(self, is_heading: bool) -> str:
        return LOCKED_COLOUR if self.is_locked else HEADER_COLOUR if is_heading else self.colour


class Page(NamedTuple):
    """One worksheet to be written. Its cells are text, numbers, dates or None."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[object]]
    frozen_columns: int = 0
    printed_columns: int = 0  # so many fit the width of a page

    def width(self, index: int) -> int:
        """Return a column's width in characters. A heading wraps, and leaves room for the filter's button."""
        cells = (len(str(row[index] or "")) for row in self.rows[:200] if index < len(row))
        heading = self.columns[index].heading
        return min(48, max(len(heading) // 2 + 3, *(len(word) + 3 for word in heading.split()), *cells, 8) + 2)
