"""Changes some cells of a table in a CSV or XLSX file. Everything else in the file is kept."""

import csv
import io
from pathlib import Path

from .cells import csv_text
from .grids import decode, read_bytes
from .header_finder import Table
from .xlsx_patching import Patch, patch_xlsx


def amend_table(file: Path, output: Path, table: Table, patch: Patch) -> None:
    """Write a copy with the patch in it. A text file keeps its separator, and becomes UTF-8."""
    data = read_bytes(file)
    if not table.separator:
        patch_xlsx(data, output, {table.sheet: patch})
        return
    text = io.StringIO(decode(file, data, "").removeprefix("\ufeff"), newline="")
    lines: list[list[object]] = [
        [*cells] for cells in csv.reader(text, delimiter=table.separator, skipinitialspace=True)
    ]
    lines += [[] for _ in range(max(patch) - len(lines))]
    for number, cells in patch.items():
        line = lines[number - 1]
        line += [""] * (max(cells, default=0) + 1 - len(line))
        for index, cell in cells.items():
            line[index] = csv_text(cell) if isinstance(cell, str) else cell
    with output.open("w", encoding="utf-8-sig", errors="replace", newline="") as stream:
        csv.writer(stream, delimiter=table.separator).writerows(lines)
