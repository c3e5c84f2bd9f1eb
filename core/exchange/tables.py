"""Tables in CSV, XLSX and ODS files, as people and their spreadsheets save them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..files import PathLike
from ..method.errors import Refusal
from ..method.impacts import INDICATORS
from .cells import Lines
from .grids import HEADER_WITHIN, read_grids
from .pages import Column, Page
from .qualifiers import SIGN, is_unit, split_heading
from .workbooks import write_pages

TOO_MANY_CELLS = "it has more cells than the header; quote a cell that holds a separator"

Columns = Mapping[str, Collection[str]]


class BadCell(Refusal):
    """Keeps the column and the cause apart, for a caller that lists bad cells and goes on."""

    def __init__(self, place: str, key: str, cause: object) -> None:
        super().__init__(" ".join(f"{place}: {cause}".split()))
        self.key, self.cause = key, str(cause)


@dataclass(frozen=True, slots=True)
class Record:
    """One row. `number` is the one that a spreadsheet shows. `cells` has the text of the known columns, by key."""

    number: int
    cells: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Sheet:
    file_name: str
    headings: Mapping[str, str]  # of the known columns, by key, as the file spells them
    other_headings: tuple[str, ...]
    records: tuple[Record, ...]

    def refusal(self, record: Record, key: str, cause: object) -> Refusal:
        """For a bad cell."""
        place = f"{self.file_name}, row {record.number}, column '{self.headings.get(key, key)}'"
        return BadCell(place, key, cause)


def heading_key(heading: str) -> str:
    """Headings match whatever their case, accents, spacing and punctuation, and with any unit in brackets."""
    bare = re.sub(r"(?<=\w)\s*(\(.*\)|\[.*\])", "", unicodedata.normalize("NFKC", heading))
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", bare)).casefold()


def keys_by_heading(columns: Columns) -> dict[str, str]:
    return {heading_key(heading): key for key, headings in columns.items() for heading in headings}


def look_up(heading: str, keys: Mapping[str, str]) -> tuple[str | None, list[str]]:
    """The key that a heading goes by in `keys`, with the qualifiers that are left for its reader to understand."""
    name, qualifiers = split_heading(heading)
    # `Life (min)` and `Life in years` are names in their own right, but `Life %` is not.
    whole = heading_key(re.sub(r"[()\[\]]", " ", unicodedata.normalize("NFKC", heading)))
    if whole in keys and all(map(heading_key, qualifiers)) and not re.search(SIGN, heading):
        return keys[whole], []
    if qualifiers[1:] and qualifiers[0].isalpha() and (key := keys.get(heading_key(f"{name} {qualifiers[0]}"))):
        return key, qualifiers[1:]
    if (key := keys.get(heading_key(name))) is None:
        return _with_bare_unit(name, qualifiers, keys)
    return key, [each for each in qualifiers if not (heading_key(each) and keys.get(heading_key(each)) == key)]


def _with_bare_unit(name: str, qualifiers: list[str], keys: Mapping[str, str]) -> tuple[str | None, list[str]]:
    """A life or a rate whose unit has no brackets, as in `Cost GBP` or `Life, months`."""
    for gap in reversed([*re.finditer(r"[\s,:–-]+", name)]):
        start, unit = heading_key(name[: gap.start()]), name[gap.end() :]
        if start in keys and (keys[start] in INDICATORS or start.endswith(("life", "cost"))) and is_unit(unit):
            return keys[start], [unit, *qualifiers]
    return None, qualifiers


def read_table(path: PathLike, columns: Columns, required: Collection[str], repeatable: Collection[str] = ()) -> Sheet:
    """The first table that has the required columns. `columns` gives each key the headings that it goes by.

    Two columns for one key are refused, unless the key is `repeatable`: then the leftmost counts.
    Cells come back as trimmed text, so that one parser serves all formats. A decimal comma is left for it to read.

    >>> read_table("lives.csv", {"name": ["Name"], "life": ["Life", "Years"]}, required=["life"]).records[0].cells
    {'name': 'Window', 'life': '12,5'}
    """
    file = Path(path)
    keys = keys_by_heading(columns)
    nearest: set[str] = set()
    for grid in read_grids(file):
        for _, cells in islice(grid.lines, HEADER_WITHIN):
            found = {key for cell in cells if (key := _key(cell, keys))}
            if found.issuperset(required) and found:
                return _sheet(file, cells, _places(file, cells, keys, repeatable), grid.lines, not grid.separator)
            nearest = max(nearest, found, key=len)
    missing = " and ".join(f"'{next(iter(columns[key]))}'" for key in required if key not in nearest)
    raise Refusal(f"{file.name} has no header row with {missing or 'a known column'} in its first {HEADER_WITHIN} rows")


def _key(heading: str, keys: Mapping[str, str]) -> str | None:
    return look_up(heading, keys)[0] or keys.get(heading_key(heading))


def _places(file: Path, header: list[str], keys: Mapping[str, str], repeatable: Collection[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for index, heading in enumerate(header):
        key = _key(heading, keys)
        if key and places.setdefault(key, index) != index and key not in repeatable:
            raise Refusal(f"{file.name}: the columns '{header[places[key]]}' and '{heading}' mean the same; keep one")
    return places


def _sheet(file: Path, header: list[str], places: Mapping[str, int], lines: Lines, is_workbook: bool) -> Sheet:
    records = []
    for number, cells in lines:
        if not is_workbook and any(cells[len(header) :]):
            raise Refusal(f"{file.name}, row {number}: {TOO_MANY_CELLS}")
        known = {key: cells[index] if index < len(cells) else "" for key, index in places.items()}
        if any(known.values()) and cells != header:  # a printed table repeats its header
            records.append(Record(number, known))
    others = tuple(heading for index, heading in enumerate(header) if heading and index not in places.values())
    return Sheet(file.name, {key: header[index] for key, index in places.items()}, others, tuple(records))


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]], title: str = "Table") -> None:
    """CSV, XLSX or ODS by suffix. Text stays text, even if a spreadsheet would take it for a formula."""
    write_pages(path, [Page(title, [Column(heading) for heading in header], list(rows))])
