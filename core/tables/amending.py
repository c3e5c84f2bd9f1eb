"""Changes some cells of a table in a CSV or XLSX file. Everything else in the file is kept."""

import csv
import io
from pathlib import Path

from ..support.messages import Refusal
from .cells import csv_text
from .grids import decode, read_bytes
from .header_finder import Table
from .xlsx_patching import Patch, patch_xlsx


def amend_table(file: Path, output: Path, table: Table, patch: Patch) -> None:
    """Write a copy with the patch in it. A text file keeps its separator."""
    data = read_bytes(file)
    if not table.separator:
        patch_xlsx(data, output, {table.sheet: patch})
        return
    text = decode(file, data, "").removeprefix("\ufeff")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=table.separator, skipinitialspace=True)
    lines: list[list[object]] = [[*cells] for cells in reader]
    lines += [[] for _ in range(max(patch) - len(lines))]
    for number, cells in patch.items():
        line = lines[number - 1]
        line += [""] * (max(cells, default=0) + 1 - len(line))
        for index, cell in cells.items():
            line[index] = csv_text(cell) if isinstance(cell, str) else cell
    csv.writer(amended := io.StringIO(), delimiter=table.separator).writerows(lines)
    # What reads as Windows-1252 may be another code page, so its bytes must stay as they are.
    is_code_page = not data.isascii() and ("\ufffd" in text or text.encode("cp1252", "replace") == data)
    try:
        output.write_bytes(amended.getvalue().encode("cp1252" if is_code_page else "utf-8-sig"))
    except UnicodeError as error:
        raise Refusal("cannot-amend", file=file.name) from error
