"""A table whose columns are known beforehand, as rows of cells by key."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..support.files import PathLike
from ..support.messages import Message, Refusal, message_of
from ..support.text import one_line
from .grids import HEADER_WITHIN
from .header_finder import Table, Vocabulary, find_tables
from .headings import KnownColumns, heading_key, keys_by_heading, look_up


class BadCell(Refusal):
    """A refusal that keeps the column and the cause apart, for a caller that lists bad cells and goes on."""

    def __init__(self, sheet: str, row: int, key: str, heading: str, cause: Message | BaseException) -> None:
        self.key, self.cause = key, cause if isinstance(cause, Message) else message_of(cause)
        super().__init__("about-cell", sheet=sheet, row=row, column=one_line(heading), cause=one_line(self.cause))


@dataclass(frozen=True, slots=True)
class Record:
    """One row. `number` is the one that a spreadsheet shows. `cells` has the text of the known columns, by key."""

    number: int
    cells: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class KeyedTable:
    file_name: str
    headings: Mapping[str, str]  # of the known columns, by key, as the file spells them
    other_headings: tuple[str, ...]
    records: tuple[Record, ...]

    def refusal(self, record: Record, key: str, cause: Message | BaseException) -> BadCell:
        return BadCell(self.file_name, record.number, key, self.headings.get(key, key), cause)


def find_table(
    path: PathLike, columns: KnownColumns, required: Sequence[str], figures: Collection[str] = (), encoding: str = ""
) -> Table:
    """Find the first table that has the required columns, of which the first says what a row is about."""
    file, meaning_of = Path(path), meanings_in(columns)
    if table := next(find_tables(file, Vocabulary(meaning_of, required, required[:1], figures), encoding), None):
        return table._replace(name=file.name)
    headers = ({*map(meaning_of, other.header)} for other in find_tables(file, Vocabulary(meaning_of), encoding))
    nearest = max(headers, key=len, default=set())
    missing = " and ".join(f"'{next(iter(columns[key]))}'" for key in required if key not in nearest)
    raise Refusal("no-header-with", file=file.name, missing=missing, limit=HEADER_WITHIN)


def by_key(table: Table, columns: KnownColumns, repeatable: Collection[str] = ()) -> KeyedTable:
    """Keep the known columns. Two for one key are refused, unless the key is `repeatable`: then the leftmost counts.

    >>> by_key(find_table("lives.csv", columns, required=["name", "life"]), columns).records[0].cells
    {'name': 'Window', 'life': '12,5'}
    """
    header, places, records = table.header, dict[str, int](), []
    for index, key in enumerate(map(meanings_in(columns), header)):
        if key and places.setdefault(key, index) != index and key not in repeatable:
            raise Refusal("columns-mean-the-same", file=table.name, first=header[places[key]], second=header[index])
    for number, cells in table.lines:
        table.refuse_extra_cells(number, cells)
        known = {key: cells[index] if index < len(cells) else "" for key, index in places.items()}
        if any(known.values()):
            records.append(Record(number, known))
    others = tuple(heading for index, heading in enumerate(header) if heading and index not in places.values())
    return KeyedTable(table.name, {key: header[index] for key, index in places.items()}, others, tuple(records))


def meanings_in(columns: KnownColumns) -> Callable[[str], str | None]:
    keys = keys_by_heading(columns)
    return lambda heading: look_up(heading, keys)[0] or keys.get(heading_key(heading))
