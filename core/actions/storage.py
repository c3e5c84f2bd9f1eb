"""Verbs that change how data is stored, and not what it says."""

from collections.abc import Iterator

from ..fields.table import FIELDS, Field, field_of
from ..method.inputs import keys
from ..method.inputs.impacts import sorted_impacts
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.assessment import assess
from ..method.plan.rates import rates_stated_by
from .entries import FOREIGN_KEYS, own_records, records_kind
from .estimates import write_estimates


def stored_values(inventory: Inventory, *, foreign: bool = False) -> Iterator[tuple[int, Field, Value]]:
    """Yield our values, or those that other tools keep in sets of their own, each with its subject's id and field."""
    for subject_id, stated in inventory.values.items():
        for key, value in stated.items():
            if (field := field_of(key)) and field.group and value.foreign == foreign:
                yield subject_id, field, value


def convert_profile(inventory: Inventory, profile: str) -> Change:
    """Rewrite all our data under the `iso` or `strict` profile. No result changes."""
    edits = [Edit(inventory.project_id, keys.PROFILE, Value(FIELDS[keys.PROFILE].parse(profile)))]
    assessment = assess(inventory)
    # A written estimate is read back as one figure, so its range is worked out again where it still holds.
    current = {edit.subject_id: edit.value for edit in write_estimates(assessment).edits}
    for subject_id, field, value in stored_values(inventory):
        if field.key == keys.WRITTEN_ESTIMATE and not assessment.is_stale(subject_id):
            value = current.get(subject_id) or value
        if field.key != keys.PROFILE:
            edits.append(Edit(subject_id, field.key, value))
    edits += [Edit(id_, keys.STATED_LIFE, life) for id_, life in stated_lives(inventory) if not life.foreign]
    return Change(tuple(edits))


def stated_lives(inventory: Inventory) -> list[tuple[int, Value]]:
    return [(id_, stated[keys.STATED_LIFE]) for id_, stated in inventory.values.items() if keys.STATED_LIFE in stated]


def adopt_values(inventory: Inventory) -> Change:
    """Copy what other tools wrote into our form, with its origin as the source. The originals stay as they are."""
    edits = [
        Edit(id_, field.key, Value(value.content, value.source or f"Adopted from {value.stored_in}", value.reason))
        for id_, field, value in stored_values(inventory, foreign=True)
    ]
    for id_, stated in inventory.values.items():
        for key, foreign_key in FOREIGN_KEYS.items():
            if theirs := stated.get(foreign_key):
                content = records_kind(key).merged([*theirs.content, *own_records(inventory, id_, key)])
                edits.append(Edit(id_, key, Value(content, f"Adopted from {theirs.stored_in}")))
        if keys.FOREIGN_IMPACTS in stated:
            counting = sorted_impacts(each.impact for each in rates_stated_by(inventory, id_))
            edits.append(Edit(id_, keys.IMPACTS, Value(counting)))
    return Change(tuple(edits))
