"""The data that a delivery copy keeps."""

from collections.abc import Collection
from dataclasses import replace

from ..fields.number_kinds import LONGEST_LIFE
from ..fields.table import DataGroup, Field
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import replacements_of
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.age import is_superseded
from ..method.lives.assessment import assess
from ..support.messages import Message, Refusal
from .estimates import estimate_value, write_estimates
from .storage import stated_lives, stored_values

_LEFT_OUT = "Factor method, from inputs that are not in this copy"


def keep_groups(inventory: Inventory, groups: Collection[str]) -> Change:
    """Remove all our data but these groups, for a delivery copy. The settings stay, since the rest needs them.

    With `estimates`, every element has the same life in the copy as in the model.

    >>> keep_groups(inventory, ["lives", "estimates"])
    """
    choices = [group.value for group in DataGroup if group is not DataGroup.SETTINGS]
    for group in groups:
        if group not in choices:
            raise Refusal("no-such-data-group", group=group, options=", ".join(choices))
    edits = []
    for subject_id, field, value in stored_values(inventory):
        is_wanted = field.group in (*groups, DataGroup.SETTINGS)
        key, part = keys.split(field.key)
        if key == keys.INSTALLATION_DATE and DataGroup.CONDITION in groups:
            # Without the date that a replacement set, the old part's inspections would count for the new one.
            is_wanted |= any(each.day == value.content for each in replacements_of(inventory, subject_id, part))
        elif is_superseded(inventory, subject_id, field.key):
            is_wanted = False  # it would count again, without the record of the replacement
        is_wanted &= key != keys.OPTIONS or DataGroup.NOTES in groups  # they hold reasons, and what was turned down
        # The list of libraries can name the office's own files.
        if field.key == keys.LIBRARIES or not is_wanted:
            edits.append(Edit(subject_id, field.key, None))
        elif (bare := _bare(field, value, groups)) != value:
            edits.append(Edit(subject_id, field.key, bare))
    # An estimate that the user edited is theirs and stays, but our record of it may still hold a life and a reason.
    edits += [Edit(id_, keys.WRITTEN_ESTIMATE, None) for id_, life in stated_lives(inventory) if not life.foreign]
    change = Change(tuple(edits))
    return change + _standing_estimates(inventory, change) if DataGroup.ESTIMATES in groups else change


def _bare(field: Field, value: Value, groups: Collection[str]) -> Value:
    """Take out of a value its notes and photographs, and the cost of a remedy, unless those are kept."""
    if keys.split(field.key)[0] == keys.INSPECTIONS:
        dropped = ({} if DataGroup.RATES in groups else {"cost": None}) | (
            {} if DataGroup.NOTES in groups else {"photos": ()}
        )
        value = replace(
            value, content=tuple(replace(each, verdict=each.verdict._replace(**dropped)) for each in value.content)
        )
    if DataGroup.NOTES in groups:
        return value
    if keys.split(field.key)[0] in (keys.INSPECTIONS, keys.REPLACEMENTS):
        value = replace(value, content=tuple(replace(record, note="") for record in value.content))
    return replace(value, reason="")


def _standing_estimates(inventory: Inventory, removal: Change) -> Change:
    """Update the written estimates, and state as fixed each one that the copy could not work out again."""
    whole = assess(inventory)
    change = Change(tuple(each for each in write_estimates(whole).edits if whole.is_stale(each.subject_id)))
    waiting = {id_: result.estimate for id_, result in whole.results.items() if result.estimate.corners}
    too_long = 0
    # A stated estimate passes to the pieces of an assembly, which may then need their own.
    while differing := [
        id_
        for id_, result in assess(inventory.after(removal + change)).results.items()
        if id_ in waiting and result.estimate.corners != waiting[id_].corners
    ]:
        edits = [Edit(id_, keys.WRITTEN_ESTIMATE, None) for id_ in differing]
        for id_ in differing:
            if (life := estimate_value(waiting.pop(id_))) and life.content.highest <= LONGEST_LIFE:
                edits.append(Edit(id_, keys.STATED_LIFE, replace(life, source=_LEFT_OUT)))
                own = (key for key in inventory.stated(id_) if key.startswith(f"{keys.REFERENCE_LIFE}@"))
                edits += [Edit(id_, key, None) for key in own]
            else:
                too_long += 1
        change += Change(tuple(edits))
    return change + Change(notes=(Message("estimates-too-long", count=too_long),) if too_long else ())
