"""The header of each table in a file. Every reader of tables starts here."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from ..support.messages import Message, Refusal
from ..support.text import is_placeholder
from .grids import HEADER_WITHIN, Grid, read_grids
from .qualifiers import is_unit, split_heading

_Line = tuple[int, list[str]]


class Vocabulary(NamedTuple):
    """The headings that a reader knows, and what it needs of them."""

    meaning_of: Callable[[str], str | None]
    required: Collection[str] = ()  # the meanings that a header must have
    names: Collection[str] = ()  # those of the columns that say what a row is about
    figures: Collection[str] = ()  # those of the columns that may have a unit under their heading


class Table(NamedTuple):
    name: str  # of the sheet, or of a CSV file
    header_row: int
    header: list[str]
    lines: list[_Line]
    separator: str = ""
    is_hidden: bool = False
    sheet: str = ""

    def has_extra_cells(self, cells: Sequence[str]) -> bool:
        """Tell whether a line of a text file is longer than the header, as after an unquoted decimal comma."""
        return bool(self.separator) and any(cells[len(self.header) :])

    def refuse_extra_cells(self, number: int, cells: Sequence[str]) -> None:
        if self.has_extra_cells(cells):
            raise Refusal("about-row", sheet=self.name, row=number, cause=Message("too-many-cells"))

    @property
    def last_row(self) -> int:
        return self.lines[-1][0] if self.lines else self.header_row


def find_tables(file: Path, vocabulary: Vocabulary, encoding: str = "") -> Iterator[Table]:
    """Yield a table for each sheet that has a header, the visible ones first. A text file has at most one."""
    by_separator: list[tuple[tuple[int, ...], Grid, list[_Line], int]] = []
    refusals = []
    for grid in read_grids(file, encoding):
        try:
            top = list(islice(grid.lines, HEADER_WITHIN))
        except Refusal as refusal:
            if not grid.separator:
                raise
            refusals.append(refusal)
            continue
        if (at := _header_index(top, vocabulary)) is None:
            continue
        header = top[at][1]
        if grid.separator:
            as_wide = sum(len(cells) == len(header) for _, cells in top[at:])
            by_separator.append(((_count_known(header, vocabulary), as_wide, len(header)), grid, top, at))
        else:
            yield _table(file, vocabulary, grid, top, at)
    best = max(by_separator, key=lambda each: each[0], default=None)
    # Under a wrong separator any quote is out of place, so that counts only if no other gives a known heading.
    if refusals and not (best and best[0][0]):
        raise refusals[0]
    if best:
        yield _table(file, vocabulary, *best[1:])


def _count_known(cells: Sequence[str], vocabulary: Vocabulary) -> int:
    # A lone letter heads a factor's column, but is as likely a score.
    return sum(bool(vocabulary.meaning_of(cell)) for cell in set(cells) if len(cell) > 1)


def _header_index(top: Sequence[_Line], vocabulary: Vocabulary) -> int | None:
    """Pick the first row with the required headings, else that with most known ones, else a wide row of words."""
    if required := set(vocabulary.required):
        return next((at for at, (_, cells) in enumerate(top) if required <= {*map(vocabulary.meaning_of, cells)}), None)
    known = [_count_known(cells, vocabulary) for _, cells in top]
    if max(known, default=0) > 1:
        return known.index(max(known))
    words = [sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells) for _, cells in top]
    widest = max((sum(map(bool, cells)) for _, cells in top), default=0)
    return next((at for at, count in enumerate(words) if count > max(1, widest * 0.6)), None)


def _table(file: Path, vocabulary: Vocabulary, grid: Grid, top: list[_Line], at: int) -> Table:
    number, header = top[at]
    # A printed table repeats its header.
    passed_over: tuple[list[str], ...] = ([], list(filter(None, header)))
    lines = [line for line in (*top[at + 1 :], *grid.lines) if list(filter(None, line[1])) not in passed_over]
    if lines and _is_row_of_units(vocabulary, header, lines[0][1]):
        units = (cell.strip("()[]") for cell in lines.pop(0)[1])
        header = [_with_unit(vocabulary, *pair) for pair in zip_longest(header, units, fillvalue="")]
    return Table(grid.name or file.name, number, header, lines, grid.separator, grid.is_hidden, grid.name)


def _with_unit(vocabulary: Vocabulary, heading: str, unit: str) -> str:
    is_blank = is_placeholder(unit) and not is_unit(unit)
    is_in_heading = unit.casefold() in map(str.casefold, split_heading(heading)[1])
    is_name = vocabulary.meaning_of(heading) in vocabulary.names
    return heading if is_blank or is_in_heading or is_name else f"{heading} ({unit})"


def _is_row_of_units(vocabulary: Vocabulary, header: Sequence[str], cells: Sequence[str]) -> bool:
    """Recognise a second row of the header. Passing over it would read months as years."""
    words = [(vocabulary.meaning_of(heading), cell.strip("()[]")) for heading, cell in zip(header, cells, strict=False)]
    if any(re.search(r"(?<![^\W\d])\d", re.sub(r"(?<![\d.,])000", "", word)) for _, word in words):
        return False
    under_figures = [word for meaning, word in words if meaning in vocabulary.figures and not is_placeholder(word)]
    if under_figures and all(map(is_unit, under_figures)):
        return True
    is_named = any(word.strip("-") for at, (meaning, word) in enumerate(words) if not at or meaning in vocabulary.names)
    return not is_named and bool(under_figures or any(is_unit(word) for _, word in words))
