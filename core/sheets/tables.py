"""Finds the header of each sheet of a file, with no knowledge of what its columns will be taken for."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from ..exchange.grids import HEADER_WITHIN, Grid, read_grids
from ..exchange.qualifiers import is_unit
from ..ifc.kinds import is_placeholder
from ..method import keys
from ..method.errors import Refusal
from .meanings import MATCHED_BY, RATES, recognise

Line = tuple[int, list[str]]
IsKnown = Callable[[str], object]

_FIGURES = {keys.REFERENCE_LIFE, keys.DESIGN_LIFE, *RATES}


class Table(NamedTuple):
    name: str  # of the sheet, or of a CSV file
    header_row: int
    header: list[str]
    lines: list[Line]
    separator: str = ""
    is_hidden: bool = False


def read_tables(file: Path, is_known: IsKnown) -> list[Table]:
    """A table for each sheet that has one. `is_known` says whether a heading is a usual one."""
    found: list[tuple[tuple[int, ...], Grid, list[Line], int]] = []
    refusals: list[Refusal] = []
    for grid in read_grids(file):
        try:
            top = list(islice(grid.lines, HEADER_WITHIN))
        except Refusal as refusal:
            if not grid.separator or not (found or refusals):  # under a wrong separator, any quote is out of place
                raise
            refusals.append(refusal)
            continue
        if (at := _header_at(top, is_known)) is not None:
            header = top[at][1]
            even = sum(len(cells) == len(header) for _, cells in top[at:])
            found.append(((_known(header, is_known), even, len(header)), grid, top, at))
    if not found:
        raise Refusal(f"{file.name} has no header row with two or more headings in its first {HEADER_WITHIN} rows")
    if found[0][1].separator:
        found = [max(found, key=lambda each: each[0])]
    return [_table(file, grid, top, at) for _, grid, top, at in found]


def _known(cells: Sequence[str], is_known: IsKnown) -> int:
    """A lone letter heads a factor's column, but is as likely a score."""
    return sum(bool(is_known(cell)) for cell in set(cells) if len(cell) > 1)


def _header_at(top: Sequence[Line], is_known: IsKnown) -> int | None:
    """The row with the most usual headings, else the first row of words that is nearly as wide as any."""
    known = [_known(cells, is_known) for _, cells in top]
    if max(known, default=0) > 1:
        return known.index(max(known))
    words = [sum(bool(re.search(r"[^\W\d]", cell)) for cell in cells) for _, cells in top]
    widths = [sum(map(bool, cells)) for _, cells in top]
    wide = [at for at, count in enumerate(words) if count > max(1, max(widths) * 0.6)]
    return next(iter(wide), None)


def _table(file: Path, grid: Grid, top: list[Line], at: int) -> Table:
    number, header = top[at]
    # A printed table repeats its header.
    lines = [line for line in (*top[at + 1 :], *grid.lines) if any(line[1]) and line[1] != header]
    if lines and _holds_units(header, lines[0][1]):
        units = [cell.strip("()[]") for cell in lines.pop(0)[1]]
        header = [
            f"{each} ({unit})" if unit.strip("-") and recognise(each) not in MATCHED_BY else each
            for each, unit in zip_longest(header, units, fillvalue="")
        ]
    return Table(grid.name or file.name, number, header, lines, grid.separator, grid.is_hidden)


def _holds_units(header: Sequence[str], cells: Sequence[str]) -> bool:
    """A second row of the header. Passing over it would read months as years."""
    words = [(recognise(heading), cell.strip("()[]")) for heading, cell in zip(header, cells, strict=False)]
    if any(re.search(r"(?<![^\W\d])\d", re.sub(r"(?<![\d.,])000", "", word)) for _, word in words):
        return False
    under_figures = [word for meaning, word in words if meaning in _FIGURES and not is_placeholder(word)]
    if under_figures and all(map(is_unit, under_figures)):
        return True
    is_named = any(word.strip("-") for at, (meaning, word) in enumerate(words) if not at or meaning in MATCHED_BY)
    return not is_named and bool(under_figures or any(is_unit(word) for _, word in words))
