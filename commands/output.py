"""Tables, JSON, messages and progress."""

import csv
import ctypes
import json
import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, TextIO

from ..core.support.messages import Message
from ..core.support.progress import listening
from ..core.support.text import without_controls
from ..core.tables.cells import csv_text

_WIDEST_CELL = 48


def say(message: str) -> None:
    from tqdm import tqdm

    tqdm.write(printable(message), file=sys.stderr)  # above any bar


def printable(text: str) -> str:
    """Make text one line, with nothing in it that a terminal would obey."""
    return re.sub(r"[\t\r\n\u2028\u2029]", " ", without_controls(text))


def print_line(text: str, results: TextIO) -> None:
    encoding = results.encoding or "utf-8"
    print(printable(text).encode(encoding, "replace").decode(encoding), file=results)


def print_json(document: Mapping[str, Any], results: TextIO) -> None:
    print(json.dumps(document, indent=2, default=str), file=results)


def print_csv(columns: Sequence[str], records: Sequence[Mapping[str, Any]], results: TextIO) -> None:
    if hasattr(results, "reconfigure"):
        results.reconfigure(encoding="utf-8")
    writer = csv.writer(results, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_as_text(record[column]) for column in columns] for record in records)


def _as_text(cell: Any) -> Any:
    return csv_text(cell) if isinstance(cell, str) else cell


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], text_columns: int, results: TextIO) -> None:
    """The first columns are text, and the rest are figures."""
    lines = [[_shortened(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = [
            cell.ljust(widths[at]) if at < text_columns else cell.rjust(widths[at]) for at, cell in enumerate(line)
        ]
        print_line("  ".join(cells).rstrip(), results)


def _shortened(cell: str) -> str:
    return cell if len(cell) <= _WIDEST_CELL else f"{cell[: _WIDEST_CELL - 3]}..."


@contextmanager
def progress() -> Iterator[None]:
    """Show the progress of the work within, on a terminal only."""
    from tqdm import tqdm

    def show(stage: Message, share: float) -> None:
        bar.set_description_str(stage, refresh=stage != bar.desc)
        bar.update(round(share * 1000) - bar.n)

    style = "{desc} {percentage:3.0f}% |{bar}| {elapsed}"
    bar = tqdm(total=1000, bar_format=style, leave=False, disable=None, file=sys.stderr)
    with bar, nullcontext() if bar.disable else listening(show):
        yield


@contextmanager
def blender_silenced() -> Iterator[None]:
    """Blender writes its log straight to the descriptor of standard output."""
    saved, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        if sys.platform != "win32":
            ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
        os.close(nowhere)
