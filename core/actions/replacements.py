"""Mark elements as replaced, and take that back."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.history import DatedBy, Replacement
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import replacements_of
from ..method.inputs.values import Change, Edit, Value
from ..method.lives.age import find_installation, start_of_life
from ..method.lives.estimate import estimate_element
from ..method.numbers.years import year_of
from ..support.messages import Message, Refusal
from ..support.text import one_line
from .criteria import read_day
from .entries import edit_records
from .values import checked_subjects


def mark_replaced(
    inventory: Inventory, element_ids: Iterable[int], *, day: str | date | None = None, note: str = ""
) -> Change:
    """Record the life that each old part gave, and start the new part's clock. An assembly takes its parts with it.

    >>> mark_replaced(inventory, [pump.id()], day="2024-06-01", note="Bearing failed")
    """
    element_ids = inventory.with_parts(checked_subjects(inventory, element_ids, FIELDS[keys.REPLACEMENTS]))
    when, edits, undated = read_day(day), [], 0
    refuse_future_replacement(inventory, when)
    for id_ in element_ids:
        replacement = replacement_on(inventory, id_, when, one_line(note))
        undated += replacement.installed is None
        edits += [
            edit_records(inventory, id_, keys.REPLACEMENTS, add=[replacement]),
            Edit(id_, keys.INSTALLATION_DATE, Value(when)),
            *_rewrite_inspections(inventory, id_),
        ]
    notes = [Message("real-life-unknown", count=undated)] if undated else []
    if stated := sum(keys.STATED_LIFE in inventory.stated(id_) for id_ in element_ids):
        notes.append(Message("stated-estimate-inherited", count=stated))
    return Change(tuple(edits), tuple(notes))


def take_back_replacement(inventory: Inventory, element_id: int, replacement: Replacement) -> Change:
    """Delete a replacement. The part before it then runs on, to the present or to the next replacement."""
    later = [each for each in replacements_of(inventory, element_id) if each.day > replacement.day]
    lengthened = [
        replace(replacement, day=each.day, note=each.note) for each in later[:1] if each.installed == replacement.day
    ]
    edits = [edit_records(inventory, element_id, keys.REPLACEMENTS, add=lengthened, remove=[replacement])]
    if inventory.content(keys.INSTALLATION_DATE, element_id) == replacement.day:
        before = Value(replacement.installed) if replacement.dated_by is DatedBy.OWN else None
        edits.append(Edit(element_id, keys.INSTALLATION_DATE, before))
    return Change((*edits, *_rewrite_inspections(inventory, element_id)))


def refuse_future_replacement(inventory: Inventory, day: date) -> None:
    if day > max(date.today(), inventory.setting(keys.AS_OF_DATE, date.min)):
        raise Refusal("replacement-in-future", day=day)


def replacement_on(inventory: Inventory, element_id: int, day: date, note: str) -> Replacement:
    """Return the record of the part that is there now, as if it were taken out on that day."""
    installation, label = find_installation(inventory, element_id), inventory.subjects[element_id].label
    shortest = estimate_element(inventory, element_id).shortest
    installed, dated_by = None, DatedBy.ASSUMED
    if (earlier := replacements_of(inventory, element_id)) and day <= earlier[-1].day:
        raise Refusal("replaced-later", label=label, day=earlier[-1].day)
    if installation and not installation.is_assumed:
        if day <= installation.day:
            raise Refusal("installed-later", label=label, day=installation.day)
        is_own = installation.subject_id == element_id and not installation.value.foreign
        installed, dated_by = installation.day, DatedBy.OWN if is_own else DatedBy.INHERITED
    elif installation and installation.day < day:
        life, assume_replaced = shortest.estimated_life, inventory.setting(keys.ASSUME_REPLACED, False)
        # The building's date says nothing of a part that has probably been replaced before.
        built = year_of(installation.day)
        if life is None or start_of_life(installation, life, year_of(day), assume_replaced) == built:
            installed = installation.day
    reference = shortest.reference_life and round(shortest.reference_life, 9)
    return Replacement(day, installed, dated_by, inventory.group_label(element_id), reference, note)


def _rewrite_inspections(inventory: Inventory, element_id: int) -> list[Edit]:
    """Write the inspections again, which keeps the old part's condition out of the set that other tools read."""
    inspections = inventory.stated(element_id).get(keys.INSPECTIONS)
    return [Edit(element_id, keys.INSPECTIONS, inspections)] if inspections else []
