"""Confirm a match, or put another row in its place."""

from collections.abc import Iterator
from dataclasses import replace

from ..library.records import LibraryRow
from ..library.review import CHECKED, Reviewed
from ..method.inputs import keys
from ..method.inputs.factors import FACTORS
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
    undone = Change(tuple(_without_old_row(inventory, reviewed)))
    change = assign_row(inventory.after(undone), reviewed.subject_ids, row)
    edits = (
        replace(edit, value=replace(edit.value, reason=CHECKED)) if edit.value and edit.key in keys.LIVES else edit
        for edit in change.edits
    )
    return undone + Change(tuple(edits), change.notes)


def _without_old_row(inventory: Inventory, reviewed: Reviewed) -> Iterator[Edit]:
    """Take away the factors and the rates that came with the row that is given up."""
    if not (source := reviewed.life and reviewed.life.source):
        return
    came_with_it = {impact for each in reviewed.matches if each.row.source == source for impact in each.row.impacts}
    for id_ in reviewed.subject_ids:
        stated = inventory.stated(id_)
        factors = (factor.key for factor in FACTORS if factor.key in stated)
        yield from (Edit(id_, key, None) for key in factors if stated[key].source == source)
        rates = inventory.content(keys.IMPACTS, id_) or ()
        kept = tuple(each for each in rates if each.source != source and each not in came_with_it)
        if len(kept) < len(rates):
            yield Edit(id_, keys.IMPACTS, Value(kept) if kept else None)
