"""Options: named changes that are kept in the model and not applied."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..fields.impact_kinds import Impacts
from ..fields.part_kinds import PartRecords
from ..fields.table import field_of
from ..method.inputs import keys
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change, Edit, Value
from ..support.messages import Message, Refusal
from ..support.text import name_key, one_line
from .entries import edit_records, own_records

_RATES = PartRecords(Impacts())
_Json = dict[str, Any]


class Option(NamedTuple):
    name: str
    change: Change  # its notes say what of it no longer fits the model


def list_options(inventory: Inventory) -> list[Option]:
    """Return the model's options, each as the Change that adopting it would make now."""
    stored = _stored(inventory)
    ids = defaultdict(list)
    for subject_id in inventory.subjects if stored else ():
        ids[_reference(inventory, subject_id)].append(subject_id)
    return [Option(name, _change(inventory, ids, steps)) for name, steps in stored.items()]


def option_names(inventory: Inventory) -> list[str]:
    return list(_stored(inventory))


def find_option(inventory: Inventory, name: str) -> Option:
    options = list_options(inventory)
    if found := next((each for each in options if name_key(each.name) == name_key(name)), None):
        return found
    raise Refusal("no-such-option", name=name, options="; ".join(each.name for each in options) or "none")


def keep_option(inventory: Inventory, name: str, change: Change) -> Change:
    """Keep a Change as an option, or add it to the option of that name. Nothing of it is applied.

    >>> keep_option(inventory, "Slate roof", try_change(inventory, [roof_type.id()], row=slate))
    """
    if not (name := one_line(name)):
        raise Refusal("option-needs-name")
    if not change.edits:
        raise Refusal("option-changes-nothing")
    stored = _stored(inventory)
    name = next((each for each in stored if name_key(each) == name_key(name)), name)
    after, alike = inventory.after(change), defaultdict(list)
    for subject_id, key in dict.fromkeys((edit.subject_id, edit.key) for edit in change.edits):
        alike[json.dumps(_step(inventory, after, subject_id, key))].append(_reference(inventory, subject_id))
    steps = [json.loads(step) | {"on": subjects} for step, subjects in alike.items()]
    return _keeping(inventory, stored | {name: stored.get(name, []) + steps})


def remove_option(inventory: Inventory, name: str) -> Change:
    found = find_option(inventory, name).name
    return _keeping(inventory, {each: steps for each, steps in _stored(inventory).items() if each != found})


def adopt_option(inventory: Inventory, name: str) -> Change:
    """Apply an option, and take it off the list."""
    return find_option(inventory, name).change + remove_option(inventory, name)


def _stored(inventory: Inventory) -> dict[str, list[_Json]]:
    try:
        return {str(name): list(steps) for name, steps in json.loads(inventory.setting(keys.OPTIONS, "{}")).items()}
    except (AttributeError, RecursionError, TypeError, ValueError) as error:
        raise Refusal("damaged-setting", name="Options") from error


def _keeping(inventory: Inventory, stored: dict[str, list[_Json]]) -> Change:
    value = Value(json.dumps(stored, ensure_ascii=False)) if stored else None
    return Change((Edit(inventory.project_id, keys.OPTIONS, value),))


def _reference(inventory: Inventory, subject_id: int) -> str:
    """Name a subject so that it is found again in a new export."""
    subject = inventory.subjects[subject_id]
    return f"material {subject.name}" if subject.kind is Kind.MATERIAL else subject.global_id


def _step(before: Inventory, after: Inventory, subject_id: int, key: str) -> _Json:
    """Of rates, only the difference is kept, so that a price that is entered later reaches the option too."""
    if keys.split(key)[0] == keys.IMPACTS:
        old, new = (own_records(each, subject_id, key) for each in (before, after))
        added, removed = [each for each in new if each not in old], [each for each in old if each not in new]
        return {"field": key, "add": json.loads(_RATES.text(added)), "remove": json.loads(_RATES.text(removed))}
    value, field = after.stated(subject_id).get(key), field_of(key)
    if value and field:
        return {"field": key, "value": field.text(value.content), "source": value.source, "reason": value.reason}
    return {"field": key}


def _change(inventory: Inventory, ids: dict[str, list[int]], steps: list[_Json]) -> Change:
    change, lost = Change(), 0
    for step in steps:
        try:
            lost += sum(each not in ids for each in step["on"])
            subject_ids = [id_ for each in step["on"] for id_ in ids.get(each, ())]
            change += Change(tuple(_edits(inventory.after(change), subject_ids, step)))
        except (AttributeError, KeyError, TypeError, ValueError):
            lost += 1
    return change + Change(notes=(Message("option-partly-lost", count=lost),) * bool(lost))


def _edits(inventory: Inventory, subject_ids: list[int], step: _Json) -> Iterator[Edit]:
    if (field := field_of(step["field"])) is None or not field.group:
        raise KeyError(step["field"])
    for id_ in (each for each in subject_ids if inventory.subjects[each].kind in field.on):
        if "add" in step:
            added, removed = (_RATES.parse(json.dumps(step[each])) for each in ("add", "remove"))
            yield edit_records(inventory, id_, field.key, add=added, remove=removed)
        else:
            value = (
                Value(field.parse(step["value"]), str(step["source"]), str(step["reason"])) if "value" in step else None
            )
            yield Edit(id_, field.key, value)
