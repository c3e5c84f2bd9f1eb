"""Which libraries a project uses, and filling from them with no review."""

from __future__ import annotations

from collections.abc import Iterable

from .actions.fill import fill_from_library, fill_rates
from .library.catalogue import DEFAULT_ORDER, load_library
from .library.proposals import propose
from .library.records import Library
from .library_files import full_names
from .method import keys
from .method.errors import Refusal
from .method.inventory import Inventory
from .method.values import Change


def library_names(inventory: Inventory) -> tuple[str, ...]:
    return full_names(inventory.setting(keys.LIBRARIES, DEFAULT_ORDER), inventory.folders)


def project_libraries(inventory: Inventory) -> tuple[list[Library], tuple[str, ...]]:
    """The project's libraries, and a note on each that cannot be read: an office file may be on a colleague's disk."""
    libraries, notes = [], []
    for name in library_names(inventory):
        try:
            libraries.append(load_library(name))
        except Refusal as refusal:
            notes.append(f"A library of this project was left out: {refusal}")
    return libraries, tuple(notes)


def fill_gaps(inventory: Inventory, libraries: Iterable[Library] | None = None) -> Change:
    """Give the best match to all that lacks a life or rates, by default from the project's libraries.

    >>> apply_change(model, fill_gaps(read_inventory(model), [load_library("RICS")]))
    """
    chosen, notes = project_libraries(inventory) if libraries is None else (list(libraries), ())
    best = [(proposal, proposal.matches[0]) for proposal in propose(inventory, chosen)]
    lives = Change(notes=notes) + fill_from_library(inventory, best)
    filled = lives + fill_rates(inventory.after(lives), chosen)
    return Change(filled.edits, tuple(dict.fromkeys(filled.notes)))
