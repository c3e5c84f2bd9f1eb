"""The cells of a CSV, XLSX or ODS file as text, sheet by sheet."""

import csv
import io
import math
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..support.files import check_ending
from ..support.messages import Message, Refusal
from ..support.progress import advance
from ..support.text import without_invisibles
from .cells import FORMULA_START, Lines
from .ods import ods_sheets
from .xlsx import xlsx_sheets

MAX_MEGABYTES = 50  # of the file; a workbook may unpack to ten times that
MAX_ROWS = 500_000
HEADER_WITHIN = 30  # rows from the top

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")
# Left to choose among all encodings, charset_normalizer misreads most short tables, and even among these it may take
# good UTF-8 for Windows-1252. So the lowest rank that fits counts. Latin-1 stands for it with a stray byte.
_ENCODING_RANKS = {"utf_8": 0, "cp1252": 1, "latin_1": 2, "utf_16": 3, "utf_16_le": 3, "utf_16_be": 3, "utf_32": 3}
_END_MARK = "\uffff"


class Grid(NamedTuple):
    """The cells of one sheet or text file. Its lines are read as they are asked for, and only once."""

    name: str
    lines: Lines
    separator: str = ""  # empty in a workbook
    is_hidden: bool = False


def read_grids(file: Path, encoding: str = "") -> Iterator[Grid]:
    """Yield a workbook's sheets, the visible ones first, or a text file split at each separator in turn."""
    data = read_bytes(file)
    if not data.startswith(b"PK\x03\x04"):
        yield from _text_grids(file, decode(file, data, encoding))
        return
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > 10 * MAX_MEGABYTES * 2**20:
            raise Refusal("workbook-too-large", file=file.name, limit=10 * MAX_MEGABYTES)
        sheets = list(ods_sheets(archive, MAX_ROWS) if "content.xml" in archive.namelist() else xlsx_sheets(archive))
    except Refusal:
        raise
    except ImportError as error:
        raise Refusal("xlsx-needs-openpyxl") from error
    except Exception as error:  # openpyxl has no exception of its own for a damaged workbook
        raise _damage_refusal(file, error) from error
    for name, is_hidden, lines in sorted(sheets, key=lambda sheet: sheet[1]):
        yield Grid(name, _within_row_limit(file, _refusing_damage(file, lines)), is_hidden=is_hidden)


def read_bytes(file: Path, ending: str = "") -> bytes:
    """Read a table, or a file of another `ending`, within the size limit."""
    if ending:
        check_ending(file, ending)
    elif file.suffix.lower() not in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
        raise Refusal("not-a-table-file", file=file.name)
    try:
        with file.open("rb") as stream:
            data = stream.read(MAX_MEGABYTES * 2**20 + 1)
    except OSError as error:
        raise Refusal("cannot-read", path=file, cause=error.strerror or error) from error
    if len(data) > MAX_MEGABYTES * 2**20:
        raise Refusal("file-too-large", file=file.name, limit=MAX_MEGABYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refusal("old-excel-file", file=file.name)
    if not data.strip():
        raise Refusal("empty-file", file=file.name)
    return data


def _within_row_limit(file: Path, lines: Lines) -> Lines:
    stage = Message("reading-table")
    for number, cells in lines:
        advance(stage)
        if number > MAX_ROWS and any(cells):
            raise Refusal("too-many-rows", file=file.name, limit=MAX_ROWS)
        yield number, cells


def _refusing_damage(file: Path, lines: Lines) -> Lines:
    try:
        yield from lines
    except Exception as error:
        raise _damage_refusal(file, error) from error


def _damage_refusal(file: Path, error: Exception) -> Refusal:
    cause = next(iter(str(error).splitlines()), type(error).__name__)
    return Refusal("damaged-workbook", file=file.name, cause=cause)


def decode(file: Path, data: bytes, encoding: str) -> str:
    from charset_normalizer import from_bytes

    if encoding:
        try:
            return data.decode(encoding.strip())
        except LookupError as error:
            raise Refusal("no-such-encoding", encoding=encoding) from error
        except UnicodeError as error:
            raise Refusal("wrong-encoding", file=file.name, encoding=encoding) from error
    # No threshold: it would turn down a table with many empty cells as noise.
    fitting = from_bytes(data, cp_isolation=list(_ENCODING_RANKS), threshold=math.inf, preemptive_behaviour=False)
    # UTF-16 with no byte order mark also fits the others, with a NUL for every second character.
    best = min(fitting, key=lambda each: (str(each).rstrip("\0")[:20].count("\0") > 2, _ENCODING_RANKS[each.encoding]))
    return data.decode("cp1252", "replace") if best.encoding == "latin_1" else str(best)


def _text_grids(file: Path, text: str) -> Iterator[Grid]:
    """Split the text at each separator in turn: only the right one finds a header. Sniffing trips on decimal commas."""
    text = text.rstrip("\x1a\0")
    first_lines = "\n".join(text[:100_000].splitlines()[:HEADER_WITHIN])
    for separator in sorted(",;\t|", key=first_lines.count, reverse=True):
        yield Grid("", _within_row_limit(file, _csv_lines(file, text, separator)), separator)


def _csv_lines(file: Path, text: str, separator: str) -> Lines:
    # A quote that is never closed would swallow every row after it without a word, and the end mark with them.
    stream = io.StringIO(f"{text}\n{_END_MARK}", newline="")
    number = 0
    try:
        for number, cells in enumerate(csv.reader(stream, delimiter=separator, skipinitialspace=True), 1):
            if cells == [_END_MARK]:
                return
            if cells and cells[-1].endswith(_END_MARK):
                raise Refusal("open-quote", file=file.name, number=number)
            yield number, [without_invisibles(_unescaped(cell)) for cell in cells]
    except csv.Error as error:
        raise Refusal("unreadable-csv", file=file.name, row=number + 1, cause=error) from error


def _unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and FORMULA_START.match(cell) else cell
