"""The data that a delivery copy keeps."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from ..ifc.fields import Field, Group
from ..ifc.number_kinds import LONGEST_LIFE
from ..method import keys
from ..method.assessment import assess
from ..method.errors import Refusal
from ..method.inventory import Inventory
from ..method.recorded import replacements_of
from ..method.values import Change, Edit, Value
from ..wording import counted
from .estimates import estimate_value, write_estimates
from .storage import stated_lives, stored_values

_LEFT_OUT = "Factor method, from inputs that are not in this copy"


def keep_groups(inventory: Inventory, groups: Collection[str]) -> Change:
    """Remove all our data but these groups, for a delivery copy. The settings stay, since the rest needs them.

    With `estimates`, every element has the same life in the copy as in the model.

    >>> keep_groups(inventory, ["lives", "estimates"])
    """
    choices = [group.value for group in Group if group is not Group.SETTINGS]
    for group in groups:
        if group not in choices:
            raise Refusal(f"'{group}' is not a group of data; choose from {', '.join(choices)}")
    edits = []
    for subject_id, field, value in stored_values(inventory):
        is_wanted = field.group in (*groups, Group.SETTINGS)
        if field.key == keys.INSTALLATION_DATE and Group.CONDITION in groups:
            # Without the date that a replacement set, the old part's inspections would count for the new one.
            is_wanted |= any(each.day == value.content for each in replacements_of(inventory, subject_id))
        # The list of libraries can name the office's own files.
        if field.key == keys.LIBRARIES or not is_wanted:
            edits.append(Edit(subject_id, field.key, None))
        elif Group.NOTES not in groups and (bare := _without_notes(field, value)) != value:
            edits.append(Edit(subject_id, field.key, bare))
    # An estimate that the user edited is theirs and stays, but our record of it may still hold a life and a reason.
    edits += [Edit(id_, keys.WRITTEN_ESTIMATE, None) for id_, life in stated_lives(inventory) if not life.foreign]
    change = Change(tuple(edits))
    return change + _standing_estimates(inventory, change) if Group.ESTIMATES in groups else change


def _without_notes(field: Field, value: Value) -> Value:
    if field.key in (keys.INSPECTIONS, keys.REPLACEMENTS):
        value = replace(value, content=tuple(replace(record, note="") for record in value.content))
    return replace(value, reason="")


def _standing_estimates(inventory: Inventory, removal: Change) -> Change:
    """Brings the written estimates up to date, and states as fixed each that the copy could not work out again."""
    whole = assess(inventory)
    change = Change(tuple(each for each in write_estimates(whole).edits if whole.is_stale(each.subject_id)))
    waiting = {id_: result.estimate for id_, result in whole.results.items() if result.estimate.corners}
    too_long = 0
    # A stated estimate passes to the parts of an assembly, which may then need their own.
    while differing := [
        id_
        for id_, result in assess(inventory.after(removal + change)).results.items()
        if id_ in waiting and result.estimate.corners != waiting[id_].corners
    ]:
        edits = [Edit(id_, keys.WRITTEN_ESTIMATE, None) for id_ in differing]
        for id_ in differing:
            if (life := estimate_value(waiting.pop(id_))) and life.content.highest <= LONGEST_LIFE:
                edits.append(Edit(id_, keys.STATED_LIFE, replace(life, source=_LEFT_OUT)))
            else:
                too_long += 1
        change += Change(tuple(edits))
    notes = [f"{counted(too_long, 'estimate')} of more than 1,000 years could not be stated"] * bool(too_long)
    return change + Change(notes=tuple(notes))
