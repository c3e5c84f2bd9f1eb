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
from ..method.lives.age import find_installation
from ..method.lives.part_estimates import estimate_element
from ..method.numbers.years import year_of
from ..support.messages import Message, Refusal
from ..support.text import one_line
from .criteria import read_day
from .entries import edit_records
from .values import checked_parts


def mark_replaced(
    inventory: Inventory, element_ids: Iterable[int], *, day: str | date | None = None, note: str = "", part: str = ""
) -> Change:
    """Record the life that each old element gave, and start the new one's clock. An assembly takes its pieces with it.

    With a `part`, only that layer is new, and the rest keep their dates.

    >>> mark_replaced(inventory, [pump.id()], day="2024-06-01", note="Bearing failed")
    >>> mark_replaced(inventory, [wall.id()], day="2024-06-01", part="Paint")
    """
    parts, missed = checked_parts(inventory, element_ids, FIELDS[keys.REPLACEMENTS], part)
    parts = parts if part.strip() else dict.fromkeys(inventory.with_pieces(parts), "")
    when, edits, undated = read_day(day), [], 0
    refuse_future_replacement(inventory, when)
    for id_, name in parts.items():
        replacement = replacement_on(inventory, id_, when, one_line(note), name)
        undated += replacement.installed is None
        edits += [
            edit_records(inventory, id_, keys.of_part(keys.REPLACEMENTS, name), add=[replacement]),
            Edit(id_, keys.of_part(keys.INSTALLATION_DATE, name), Value(when)),
            *([] if name else _rewrite_inspections(inventory, id_)),
        ]
    notes = [*missed, *([Message("real-life-unknown", count=undated)] if undated else [])]
    if stated := sum(keys.STATED_LIFE in inventory.stated(id_) for id_ in parts):
        notes.append(Message("stated-estimate-inherited", count=stated))
    return Change(tuple(edits), tuple(notes))


def take_back_replacement(inventory: Inventory, element_id: int, replacement: Replacement, part: str) -> Change:
    """Delete a replacement. The part before it then runs on, to the present or to the next replacement."""
    date_key = keys.of_part(keys.INSTALLATION_DATE, part)
    later = [each for each in replacements_of(inventory, element_id, part) if each.day > replacement.day]
    lengthened = [
        replace(replacement, day=each.day, note=each.note) for each in later[:1] if each.installed == replacement.day
    ]
    edits = [
        edit_records(inventory, element_id, keys.of_part(keys.REPLACEMENTS, part), add=lengthened, remove=[replacement])
    ]
    if inventory.content(date_key, element_id) == replacement.day:
        before = Value(replacement.installed) if replacement.dated_by is DatedBy.OWN else None
        edits.append(Edit(element_id, date_key, before))
    return Change((*edits, *_rewrite_inspections(inventory, element_id)))


def refuse_future_replacement(inventory: Inventory, day: date) -> None:
    if day > max(date.today(), inventory.setting(keys.AS_OF_DATE, date.min)):
        raise Refusal("replacement-in-future", day=day)


def replacement_on(inventory: Inventory, element_id: int, day: date, note: str, part: str = "") -> Replacement:
    """Return the record of what is there now, as if it were taken out on that day."""
    layer, label = inventory.layer(element_id, part), inventory.subjects[element_id].label
    installation = find_installation(inventory, element_id, layer)
    estimate = estimate_element(inventory, element_id, by_layer=bool(layer))
    old = next((each for each in estimate.parts if layer and each.layer == layer), estimate.shortest)
    label = f"{part} of {label}" if part else label
    installed, dated_by = None, DatedBy.ASSUMED
    if (earlier := replacements_of(inventory, element_id, part)) and day <= earlier[-1].day:
        raise Refusal("replaced-later", label=label, day=earlier[-1].day)
    if installation and not installation.is_assumed:
        if day <= installation.day:
            raise Refusal("installed-later", label=label, day=installation.day)
        is_own = (installation.subject_id, installation.part) == (element_id, part) and not installation.value.foreign
        installed, dated_by = installation.day, DatedBy.OWN if is_own else DatedBy.INHERITED
    elif installation and installation.day < day:
        # The building's date says nothing of a part that has probably been replaced before.
        lives = 1 if inventory.setting(keys.ASSUME_REPLACED) else 2
        if old.estimated_life is None or year_of(day) - year_of(installation.day) <= lives * old.estimated_life:
            installed = installation.day
    reference = old.reference_life and round(old.reference_life, 9)
    product = layer.name if layer else inventory.group_label(element_id)
    return Replacement(day, installed, dated_by, product, reference, note)


def _rewrite_inspections(inventory: Inventory, element_id: int) -> list[Edit]:
    """Write the inspections again, which keeps the old part's condition out of the set that other tools read."""
    inspections = inventory.stated(element_id).get(keys.INSPECTIONS)
    return [Edit(element_id, keys.INSPECTIONS, inspections)] if inspections else []
