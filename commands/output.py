"""Tables, JSON, messages and progress."""

from __future__ import annotations

import csv
import ctypes
import json
import os
import sys
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TextIO, TypeVar

from ..core.exchange.cells import csv_text
from ..core.progress import finish

_Result = TypeVar("_Result")
_WIDEST_CELL = 48


def say(message: str) -> None:
    print(printable(message), file=sys.stderr)


def printable(text: str) -> str:
    """One line, with nothing in a name that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_line(text: str, results: TextIO) -> None:
    encoding = results.encoding or "utf-8"
    print(printable(text).encode(encoding, "replace").decode(encoding), file=results)


def print_json(document: Mapping[str, Any], results: TextIO) -> None:
    print(json.dumps(document, indent=2), file=results)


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
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function that takes the share done. The bar shows only on a terminal."""
    from tqdm import tqdm

    style = "{desc} {percentage:3.0f}% |{bar}| {elapsed}"
    with tqdm(desc=label, total=1000, bar_format=style, leave=False, disable=None, file=sys.stderr) as bar:

        def advance(share: float) -> None:
            bar.update(round(share * 1000) - bar.n)

        yield advance


def run_with_progress(label: str, work: Generator[float, None, _Result]) -> _Result:
    with progress(label) as advance:
        return finish(work, advance)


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
