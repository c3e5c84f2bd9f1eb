"""An export's record of what it held, so that a cell that nobody edited never undoes newer work.

A mark is a short checksum of a key and a text. Its first letter also keeps a spreadsheet from taking it for a number.
"""

from collections.abc import Iterable
from contextlib import suppress
from hashlib import blake2s

from ...method.inputs.inventory import Inventory
from ...support.text import name_key, one_line, without_controls, without_invisibles
from .rows import Row

EXPORTED = "exported"
FILLED = "filled"  # marks what a library gave for the export alone, and so may still fill a gap in the model
_CELL, _ORIGIN = "x", "m"


def marks(cells: Iterable[tuple[str, object]]) -> str:
    return " ".join(_mark(_CELL, key, text) for key, cell in cells if (text := _plain(cell)))


def is_unedited(row: Row, key: str, cell: object) -> bool:
    return marks([(key, cell)]) in row.text(EXPORTED).split()


def as_number(cell: object) -> str:
    """Spell a number in one way only: a spreadsheet may save 7 as 7.0, and 7.5 as 7,5."""
    with suppress(ValueError):
        return f"{float(str(cell).replace(',', '.')):.9g}"
    return "" if cell is None else str(cell)


def origin_mark(inventory: Inventory, about: str) -> str:
    """Return the mark that stands for this model, and for what a row is about."""
    return own_origins(inventory, about)[0]


def own_origins(inventory: Inventory, about: str) -> list[str]:
    """Return today's origin mark, and that of an export before the first edit, when only the project had an id."""
    project = inventory.subjects[inventory.project_id].global_id
    return [_mark(_ORIGIN, id_, name_key(about)) for id_ in (inventory.data_id or project, project)]


def is_from_model(inventory: Inventory, row: Row, key: str = "") -> bool:
    """Tell whether a row was exported from this model. If so, what the model lacks now was removed, and is no gap."""
    about = row.text("global_id") or row.text("name")
    origins = {mark for mark in row.text(EXPORTED).split() if mark.startswith(_ORIGIN)}
    # A schedule of version 0.1.0 names no model.
    is_ours = bool(inventory.data_id) and (not origins or not origins.isdisjoint(own_origins(inventory, about)))
    return is_ours and not is_unedited(row, FILLED, key)


def _plain(cell: object) -> str:
    """Return a cell's text as it comes back from any kind of file."""
    return "" if cell is None else one_line(without_invisibles(without_controls(str(cell))))


def _mark(letter: str, key: str, text: str) -> str:
    return letter + blake2s(f"{key}={text}".encode(errors="replace"), digest_size=4).hexdigest()
