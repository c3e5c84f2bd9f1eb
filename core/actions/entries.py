"""The entries of a subject's history: how each is named, and how a list of them is edited."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from ..fields.record_kinds import Records
from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.list_edits import identity_of
from ..method.inputs.recorded import inspections_of, readings_of, replacements_of
from ..method.inputs.values import Edit, Value
from ..support.messages import Refusal


class EntryKind(StrEnum):
    INSPECTION = keys.INSPECTIONS
    REPLACEMENT = keys.REPLACEMENTS
    READINGS = keys.READINGS


_FINDERS = {
    EntryKind.INSPECTION: inspections_of,
    EntryKind.REPLACEMENT: replacements_of,
    EntryKind.READINGS: readings_of,
}
FOREIGN_KEYS = {keys.INSPECTIONS: keys.FOREIGN_INSPECTIONS, keys.READINGS: keys.FOREIGN_READINGS}


def records_kind(key: str) -> Records:
    kind = FIELDS[key].kind
    assert isinstance(kind, Records)
    return kind


def entry_id(subject_id: int, kind: EntryKind, record: Any) -> str:
    """Return an id such as `41/inspections/2024-01-01`, which stays valid when other entries come and go."""
    return f"{subject_id}/{kind}/{identity_of(record)}"


def find_entry(inventory: Inventory, identifier: str) -> tuple[int, EntryKind, Any]:
    subject, _, rest = identifier.partition("/")
    for kind, find in _FINDERS.items():
        if subject.isdecimal() and rest.startswith(f"{kind}/"):
            for record in find(inventory, int(subject)):
                if entry_id(int(subject), kind, record) == identifier:
                    return int(subject), kind, record
    raise Refusal("no-such-entry", identifier=identifier)


def own_records(inventory: Inventory, subject_id: int, key: str) -> tuple[Any, ...]:
    return inventory.content(key, subject_id) or ()


def kept_by_others(inventory: Inventory, subject_id: int, kind: EntryKind, record: Any) -> str:
    """Return where another tool keeps an entry that we cannot change, or "" for one of ours."""
    if record in own_records(inventory, subject_id, kind):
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
    FIELDS[key].check(content)
    return Edit(subject_id, key, Value(content), only)
