"""The entries of a subject's history: how each is named, and how a list of them is edited."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple

from ..fields.record_kinds import Records
from ..fields.table import known_field
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.list_edits import identity_of
from ..method.inputs.recorded import inspections_of, parts_named_by, readings_of, replacements_of
from ..method.inputs.values import Edit, Value
from ..support.messages import Refusal


class EntryKind(StrEnum):
    INSPECTION = keys.INSPECTIONS
    REPLACEMENT = keys.REPLACEMENTS
    READINGS = keys.READINGS


class FoundEntry(NamedTuple):
    subject_id: int
    kind: EntryKind
    record: Any
    part: str

    @property
    def key(self) -> str:
        return keys.of_part(self.kind.value, self.part)


FOREIGN_KEYS = {keys.INSPECTIONS: keys.FOREIGN_INSPECTIONS, keys.READINGS: keys.FOREIGN_READINGS}


def records_kind(key: str) -> Records:
    kind = known_field(key).kind
    assert isinstance(kind, Records)
    return kind


def entry_id(subject_id: int, kind: EntryKind, record: Any, part: str = "") -> str:
    """Return an id such as `41/inspections/2024-01-01`, which stays valid when other entries come and go."""
    return f"{subject_id}/{keys.of_part(kind, part)}/{identity_of(record)}"


def entries_of(inventory: Inventory, subject_id: int) -> Iterator[FoundEntry]:
    """Yield the entries that are recorded on a subject, and on its parts."""
    for part in ("", *parts_named_by(inventory, subject_id)):
        for kind, find in ((EntryKind.REPLACEMENT, replacements_of), (EntryKind.INSPECTION, inspections_of)):
            yield from (FoundEntry(subject_id, kind, record, part) for record in find(inventory, subject_id, part))
    yield from (FoundEntry(subject_id, EntryKind.READINGS, each, "") for each in readings_of(inventory, subject_id))


def find_entry(inventory: Inventory, identifier: str) -> FoundEntry:
    subject = identifier.partition("/")[0]
    for entry in entries_of(inventory, int(subject)) if subject.isdecimal() else ():
        if entry_id(*entry) == identifier:
            return entry
    raise Refusal("no-such-entry", identifier=identifier)


def own_records(inventory: Inventory, subject_id: int, key: str) -> tuple[Any, ...]:
    return inventory.content(key, subject_id) or ()


def kept_by_others(inventory: Inventory, subject_id: int, kind: EntryKind, record: Any, part: str = "") -> str:
    """Return where another tool keeps an entry that we cannot change, or "" for one of ours."""
    if part or record in own_records(inventory, subject_id, kind):
        return ""
    return inventory.stated(subject_id)[FOREIGN_KEYS[kind]].stored_in


def edit_records(
    inventory: Inventory, subject_id: int, key: str, *, add: Iterable[Any] = (), remove: Iterable[Any] = ()
) -> Edit:
    """Return the edit that adds and removes records. An added one replaces any with the same identity."""
    kind = records_kind(key)
    add, removed = list(add), {identity_of(each) for each in remove}
    only = frozenset(removed | {identity_of(each) for each in add})
    kept = (each for each in own_records(inventory, subject_id, key) if identity_of(each) not in removed)
    if not (content := kind.merged([*kept, *add])):
        return Edit(subject_id, key, None, only)
    known_field(key).check(content)
    return Edit(subject_id, key, Value(content), only)
