"""A value with its origin, and a Change: the plain data that every layer passes around."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from ...support.messages import Message


@dataclass(frozen=True, slots=True)
class Stamp:
    """Who recorded something, with what, and when (ISO 15686-4 clauses 4.5 and 6.2)."""

    author: str = ""
    organisation: str = ""
    application: str = ""
    day: date | None = None


@dataclass(frozen=True, slots=True)
class Value:
    """What a subject states for one field. Numbers are distributions; lives are in years."""

    content: Any
    source: str = ""
    reason: str = ""
    stored_in: str = ""
    foreign: bool = False  # kept where another tool put it, so never changed or removed
    stamp: Stamp | None = None
    # Another tool's value, with its key, that applies again once this one is cleared.
    hides: tuple[str, Value] | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Edit:
    """Give a subject a value for a field, or clear the field with None.

    Where the field is a list, `only` names the entries that the edit is about. The others stay as the file has them.
    """

    subject_id: int
    key: str
    value: Value | None
    only: frozenset[Hashable] | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Change:
    """Checked edits that have not been written. `notes` say what a verb left alone, and why."""

    edits: tuple[Edit, ...] = ()
    notes: tuple[str, ...] = ()

    def __add__(self, later: Change) -> Change:
        return Change(self.edits + later.edits, self.notes + later.notes)

    @property
    def subject_ids(self) -> set[int]:
        return {edit.subject_id for edit in self.edits}


@dataclass(frozen=True, slots=True)
class Doubt:
    """Something odd in the data, such as a value that was skipped. `key` is its field's, if it is about one."""

    key: str
    message: Message
    accepted_as: str  # an acceptance is stored under this, so its spelling never changes
    is_placeholder: bool = False
