"""Tables in CSV and XLSX files, as people and their spreadsheets save them."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from itertools import islice
from pathlib import Path
from typing import Any

from ..files import PathLike, replacing
from ..method.errors import Refusal

MAX_MEGABYTES = 50  # of the file; a workbook may unpack to ten times that
MAX_ROWS = 500_000
HEADER_WITHIN = 30  # rows from the top

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_MAX_COLUMNS = 500  # one formatted row can make a sheet claim 16,384
_END_MARK = "\uffff"
_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\xa0": " ", "\u202f": " "})

Columns = Mapping[str, Collection[str]]
_Lines = Iterator[tuple[int, list[str]]]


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
        return Refusal(" ".join(f"{place}: {cause}".split()))


def heading_key(heading: str) -> str:
    """Headings match whatever their case, accents, spacing and punctuation, and with any unit in brackets."""
    bare = re.sub(r"(?<=\w)\s*(\(.*\)|\[.*\])", "", heading)
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", bare)).casefold()


def read_table(path: PathLike, columns: Columns, required: Collection[str], repeatable: Collection[str] = ()) -> Sheet:
    """The first table that has the required columns. `columns` gives each key the headings that it goes by.

    Two columns for one key are refused, unless the key is `repeatable`: then the leftmost counts.
    Cells come back as trimmed text, so that one parser serves both formats. A decimal comma is left for it to read.

    >>> read_table("lives.csv", {"name": ["Name"], "life": ["Life", "Years"]}, required=["life"]).records[0].cells
    {'name': 'Window', 'life': '12,5'}
    """
    file = Path(path)
    keys = {heading_key(heading): key for key, headings in columns.items() for heading in headings}
    nearest: set[str] = set()
    data = _read_bytes(file)
    is_workbook = data.startswith(b"PK\x03\x04")
    for lines in _worksheets(file, data) if is_workbook else _delimited(file, data):
        for _, cells in islice(lines, HEADER_WITHIN):
            found = {keys[each] for each in map(heading_key, cells) if each in keys}
            if found.issuperset(required) and found:
                return _sheet(file, cells, _places(file, cells, keys, repeatable), lines, is_workbook)
            nearest = max(nearest, found, key=len)
    missing = " and ".join(f"'{next(iter(columns[key]))}'" for key in required if key not in nearest)
    raise Refusal(f"{file.name} has no header row with {missing or 'a known column'} in its first {HEADER_WITHIN} rows")


def _read_bytes(file: Path) -> bytes:
    if file.suffix.lower() not in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
        raise Refusal(f"{file.name} is not a CSV or XLSX file; save it as one of those")
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_MEGABYTES * 2**20 + 1)
    except OSError as error:
        raise Refusal(f"cannot read {file}: {error.strerror or error}") from error
    if len(data) > MAX_MEGABYTES * 2**20:
        raise Refusal(f"{file.name} is larger than {MAX_MEGABYTES} MB")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal(f"{file.name} is an old or password-protected Excel file; save it as CSV or a plain XLSX")
    if not data.strip():
        raise Refusal(f"{file.name} is empty")
    return data


def _places(file: Path, header: list[str], keys: Mapping[str, str], repeatable: Collection[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for index, heading in enumerate(header):
        key = keys.get(heading_key(heading))
        if key and places.setdefault(key, index) != index and key not in repeatable:
            raise Refusal(f"{file.name}: the columns '{header[places[key]]}' and '{heading}' mean the same; keep one")
    return places


def _sheet(file: Path, header: list[str], places: Mapping[str, int], lines: _Lines, is_workbook: bool) -> Sheet:
    records = []
    for number, cells in lines:
        if number > MAX_ROWS:
            raise Refusal(f"{file.name} has more than {MAX_ROWS:,} rows")
        if not is_workbook and any(cells[len(header) :]):
            raise Refusal(
                f"{file.name}, row {number}: it has more cells than the header; quote a cell that holds a separator"
            )
        known = {key: cells[index] if index < len(cells) else "" for key, index in places.items()}
        if any(known.values()) and cells != header:  # a printed table repeats its header
            records.append(Record(number, known))
    others = tuple(heading for index, heading in enumerate(header) if heading and index not in places.values())
    return Sheet(file.name, {key: header[index] for key, index in places.items()}, others, tuple(records))


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _delimited(file: Path, data: bytes) -> Iterator[_Lines]:
    """The text under each separator in turn: only the right one finds the header. Sniffing trips on decimal commas."""
    text = _decode(data).rstrip("\x1a\0")
    first_lines = "\n".join(text[:100_000].splitlines()[:HEADER_WITHIN])
    for separator in sorted(",;\t|", key=first_lines.count, reverse=True):
        yield _csv_lines(file, text, separator)


def _csv_lines(file: Path, text: str, separator: str) -> _Lines:
    # A quote that is never closed would swallow every row after it without a word, and the end mark with them.
    stream = io.StringIO(f"{text}\n{_END_MARK}", newline="")
    number = 0
    try:
        for number, cells in enumerate(csv.reader(stream, delimiter=separator, skipinitialspace=True), 1):
            if cells == [_END_MARK]:
                return
            if cells and cells[-1].endswith(_END_MARK):
                raise Refusal(f"{file.name}, row {number}: a quote is opened and never closed")
            yield number, [_tidy(_unescaped(cell)) for cell in cells]
    except csv.Error as error:
        raise Refusal(f"{file.name}, row {number + 1}: it cannot be read as CSV ({error})") from error


def _unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA_START.match(cell) else cell


def _tidy(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def _worksheets(file: Path, data: bytes) -> Iterator[_Lines]:
    """Visible sheets first."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > 10 * MAX_MEGABYTES * 2**20:
            raise ValueError(f"it unpacks to more than {10 * MAX_MEGABYTES} MB")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that are not read
            results, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=d) for d in (True, False))
    except Exception as error:  # openpyxl has no exception of its own for a damaged workbook
        raise _damaged(file, error) from error
    for sheet in sorted(results.worksheets, key=lambda each: each.sheet_state != "visible"):
        yield _sheet_lines(file, sheet, formulas[sheet.title])


def _sheet_lines(file: Path, results: Any, formulas: Any) -> _Lines:
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # some writers state a wrong size
    try:
        for number, (cells, sources) in enumerate(zip(results.iter_rows(), formulas.iter_rows(), strict=True), 1):
            texts = [_cell_text(cell, source) for cell, source in zip(cells[:_MAX_COLUMNS], sources, strict=False)]
            yield number, texts
    except Exception as error:
        raise _damaged(file, error) from error


def _damaged(file: Path, error: Exception) -> Refusal:
    cause = next(iter(str(error).splitlines()), type(error).__name__)
    return Refusal(f"{file.name} cannot be read as a workbook ({cause}); save it again, or as CSV")


def _cell_text(cell: Any, source: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that was never calculated must not pass for an empty cell.
        return str(source.value) if source.data_type == "f" and cell.data_type == "n" else ""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat()
    return f"{value:.15g}" if isinstance(value, float) else _tidy(str(value))


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[object]], title: str = "Table") -> None:
    """CSV or XLSX by suffix. Text stays text, even if a spreadsheet would take it for a formula."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise Refusal(f"cannot write {Path(path).name}: its name must end in .csv or .xlsx")
    with replacing(path) as draft:
        if suffix == ".csv":
            _write_csv(draft, [header, *rows])
        else:
            _write_workbook(draft, [header, *rows], title)


def _write_csv(file: Path, rows: list[Sequence[object]]) -> None:
    # Without the byte order mark Excel reads UTF-8 as the local code page.
    with file.open("w", encoding="utf-8-sig", newline="") as stream:
        csv.writer(stream).writerows(
            [f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell for cell in row]
            for row in rows
        )


def _write_workbook(file: Path, rows: list[Sequence[object]], title: str) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    for index in range(len(rows[0])):
        longest = max(len(str(row[index] or "")) for row in rows[:200] if index < len(row))
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(60, longest + 2)

    def cell(value: Any, is_heading: bool) -> Any:
        if not isinstance(value, str) or not value:
            return None if value == "" else value
        text = WriteOnlyCell(sheet, _CONTROLS.sub(" ", value))
        text.data_type = "s"
        text.number_format = "@"  # or Excel makes a date of "10-12" when the cell is edited
        if is_heading:
            text.font = Font(bold=True)
        return text

    for number, row in enumerate(rows):
        sheet.append([cell(value, number == 0) for value in row])
    book.save(file)
