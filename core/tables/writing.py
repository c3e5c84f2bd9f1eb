"""Writes pages as XLSX, ODS or CSV. Text stays text, even if a spreadsheet would take it for a formula."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..support.files import PathLike, check_ending, replacing
from ..support.messages import Refusal
from .cells import csv_text
from .ods_writing import write_ods
from .pages import Page
from .xlsx import write_xlsx

TABLE_ENDINGS = (".xlsx", ".ods", ".csv")


def write_pages(path: PathLike, pages: Sequence[Page]) -> None:
    """Write the format that the suffix names. CSV has no sheets, so it gets one table of all rows and columns."""
    suffix = check_ending(path, *TABLE_ENDINGS)
    write = {".xlsx": write_xlsx, ".ods": write_ods, ".csv": _write_csv}[suffix]
    try:
        with replacing(path) as draft:
            write(draft, pages)
    except ImportError as error:
        package = "odfpy" if error.name == "odf" else "openpyxl"
        raise Refusal("writing-needs-package", suffix=suffix, package=package) from error


def _write_csv(file: Path, pages: Sequence[Page]) -> None:
    header = list(dict.fromkeys(column.heading for page in pages for column in page.columns))
    # Without the byte order mark Excel reads UTF-8 as the local code page.
    with file.open("w", encoding="utf-8-sig", errors="replace", newline="") as stream:
        stream.write(_line(header))
        for page in pages:
            for row in page.rows:
                cells = dict(zip((column.heading for column in page.columns), row, strict=False))
                stream.write(_line(cells.get(heading) for heading in header))


def _line(cells: Iterable[object]) -> str:
    """Format a CSV line. The csv module leaves `18; 25; 35` unquoted, which LibreOffice splits at the semicolons."""

    def text(cell: object) -> str:
        plain = "" if cell is None else csv_text(cell) if isinstance(cell, str) else str(cell)
        return '"' + plain.replace('"', '""') + '"' if re.search(r'[,;\t"\r\n]', plain) else plain

    return ",".join(map(text, cells)) + "\r\n"
