"""What an edit makes of a field that is a list, when it is about some of the entries only."""

from dataclasses import replace
from typing import Any

from ...support.text import squash
from . import keys
from .acceptances import notes_text, parse_notes
from .history import Inspection, Replacement
from .impacts import Impact
from .values import Edit, Value


def identity_of(record: Any) -> Any:
    """Return the key that is unique among a subject's records, and by which they are sorted."""
    if isinstance(record, Impact):
        return record.identity
    return record.day if isinstance(record, Inspection | Replacement) else squash(record.name)


def apply_list_edit(stored: Value | None, edit: Edit) -> Value | None:
    """Apply an edit to the stored value, which may be newer than the Inventory that the edit was made from."""
    if (only := edit.only) is None:
        return edit.value
    old, new = (_entries(edit.key, each) for each in (stored, edit.value))
    entries = {key: entry for key, entry in old.items() if key not in only}
    entries |= {key: entry for key, entry in new.items() if key in only}
    content = notes_text(entries) if edit.key == keys.ACCEPTED_FINDINGS else tuple(map(entries.get, sorted(entries)))
    return replace(edit.value or Value(None), content=content) if content else None


def _entries(key: str, value: Value | None) -> dict[Any, Any]:
    if value is None:
        return {}
    if key == keys.ACCEPTED_FINDINGS:
        return parse_notes(value.content)
    return {identity_of(each): each for each in value.content}
