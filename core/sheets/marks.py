"""A schedule's record of what it was exported with, so that a cell that nobody edited never undoes newer work."""

from __future__ import annotations

from collections.abc import Iterable
from hashlib import blake2s

from .rows import Row

EXPORTED = "exported"


def marks(cells: Iterable[tuple[str, str]]) -> str:
    """One short word for each key and text. The letter keeps a spreadsheet from taking it for a number."""
    return " ".join(f"x{blake2s(f'{key}={text}'.encode(), digest_size=4).hexdigest()}" for key, text in cells if text)


def is_unedited(row: Row, key: str, text: str) -> bool:
    return marks([(key, text)]) in row.text(EXPORTED).split()
