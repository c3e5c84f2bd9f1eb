"""The cells of a CSV, XLSX or ODS file as text, sheet by sheet."""

from __future__ import annotations

import codecs
import csv
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..method.errors import Refusal
from .cells import FORMULA_START, Lines, tidy
from .ods import ods_sheets
from .xlsx import xlsx_sheets

MAX_MEGABYTES = 50  # of the file; a workbook may unpack to ten times that
MAX_ROWS = 500_000
HEADER_WITHIN = 30  # rows from the top

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")
_END_MARK = "\uffff"


class Grid(NamedTuple):
    """Its lines are read as they are asked for, and only once."""

    name: str
    lines: Lines
    separator: str = ""  # empty in a workbook
    is_hidden: bool = False


def read_grids(file: Path) -> Iterator[Grid]:
    """A workbook's sheets, the visible ones first; or a text file under each separator in turn."""
    data = read_bytes(file)
    if not data.startswith(b"PK\x03\x04"):
        yield from _delimited(file, data)
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > 10 * MAX_MEGABYTES * 2**20:
            raise Refusal(f"{file.name} unpacks to more than {10 * MAX_MEGABYTES} MB; split it, or save it as CSV")
        sheets = list(ods_sheets(archive, MAX_ROWS) if "content.xml" in archive.namelist() else xlsx_sheets(archive))
    except Refusal:
        raise
    except ImportError as error:
        raise Refusal("reading XLSX needs openpyxl; install it with `pip install openpyxl`") from error
    except Exception as error:  # openpyxl has no exception of its own for a damaged workbook
        raise _damaged(file, error) from error
    for name, is_hidden, lines in sorted(sheets, key=lambda sheet: sheet[1]):
        yield Grid(name, _limited(file, _undamaged(file, lines)), is_hidden=is_hidden)


def read_bytes(file: Path) -> bytes:
    if file.suffix.lower() not in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
        raise Refusal(f"{file.name} is not a CSV, XLSX or ODS file; save it as one of those")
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


def _limited(file: Path, lines: Lines) -> Lines:
    for number, cells in lines:
        if number > MAX_ROWS and any(cells):
            raise Refusal(f"{file.name} has more than {MAX_ROWS:,} rows")
        yield number, cells


def _undamaged(file: Path, lines: Lines) -> Lines:
    try:
        yield from lines
    except Exception as error:
        raise _damaged(file, error) from error


def _damaged(file: Path, error: Exception) -> Refusal:
    cause = next(iter(str(error).splitlines()), type(error).__name__)
    return Refusal(f"{file.name} cannot be read as a workbook ({cause}); save it again, or as CSV")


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


def _delimited(file: Path, data: bytes) -> Iterator[Grid]:
    """The text under each separator in turn: only the right one finds the header. Sniffing trips on decimal commas."""
    text = _decode(data).rstrip("\x1a\0")
    first_lines = "\n".join(text[:100_000].splitlines()[:HEADER_WITHIN])
    for separator in sorted(",;\t|", key=first_lines.count, reverse=True):
        yield Grid("", _limited(file, _csv_lines(file, text, separator)), separator)


def _csv_lines(file: Path, text: str, separator: str) -> Lines:
    # A quote that is never closed would swallow every row after it without a word, and the end mark with them.
    stream = io.StringIO(f"{text}\n{_END_MARK}", newline="")
    number = 0
    try:
        for number, cells in enumerate(csv.reader(stream, delimiter=separator, skipinitialspace=True), 1):
            if cells == [_END_MARK]:
                return
            if cells and cells[-1].endswith(_END_MARK):
                raise Refusal(f"{file.name}, row {number}: a quote is opened and never closed")
            yield number, [tidy(_unescaped(cell)) for cell in cells]
    except csv.Error as error:
        raise Refusal(f"{file.name}, row {number + 1}: it cannot be read as CSV ({error})") from error


def _unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell
