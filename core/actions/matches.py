"""Confirm a match, or put another row in its place."""

from dataclasses import replace

from ..library.records import LibraryRow
from ..library.review import CHECKED, Reviewed
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..support.messages import Refusal
from .fill import assign_row


def confirm_match(reviewed: Reviewed) -> Change:
    """Keep the life, and note that a person has checked it."""
    if (life := reviewed.life) is None:
        raise Refusal("no-match-to-keep", label=reviewed.label)
    checked = Value(life.content, life.source, life.reason or CHECKED)
    return Change(tuple(Edit(id_, keys.REFERENCE_LIFE, checked) for id_ in reviewed.subject_ids))


def change_match(inventory: Inventory, reviewed: Reviewed, row: LibraryRow) -> Change:
    """Assign a row, as one that a person has checked.

    >>> change_match(inventory, reviewed, search_rows(libraries, "aluminium window")[0])
    """
    change = assign_row(inventory, reviewed.subject_ids, row)
    edits = (
        replace(edit, value=replace(edit.value, reason=CHECKED)) if edit.value and edit.key in keys.LIVES else edit
        for edit in change.edits
    )
    return Change(tuple(edits), change.notes)
