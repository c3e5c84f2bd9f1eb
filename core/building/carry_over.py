"""Bring our data from an earlier issue of a model onto a new export, which holds none of it."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..actions.estimates import write_estimates
from ..actions.proposed_grades import regrade
from ..actions.storage import stated_lives, stored_values
from ..actions.values import own_value
from ..actions.verdicts import photo_paths
from ..fields.record_kinds import Records
from ..fields.table import known_field
from ..ifc.raw import Model
from ..ifc.read.values import read_foreign
from ..ifc.stamps import is_ours
from ..ifc.write.pset_edits import refuse_newer_format
from ..method.inputs import keys
from ..method.inputs.acceptances import acceptances, acceptances_value
from ..method.inputs.factors import OUTDOOR
from ..method.inputs.history import Inspection
from ..method.inputs.impacts import COST, Impact
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.values import Change, Edit, Value
from ..method.inputs.weather import has_proposed_grade
from ..method.lives.assessment import assess
from ..method.plan.rates import override_key
from ..support.library_paths import full_names
from ..support.messages import Message, Refusal
from ..support.wording import counted
from .pairing import Pairing, pair_subjects, stated_values
from .reading import locate_rooms, read_inventory


class CarriedSection(NamedTuple):
    title: str
    items: Sequence[str]


class CarryOver(NamedTuple):
    change: Change
    summary: Message
    sections: list[CarriedSection]  # what matched and how, and what is ambiguous, lost, new or of another type


def carry_over(model: Model, previous: Model) -> CarryOver:
    """Return what to write into `model`, and a report to read first. Values that `model` already has win.

    >>> apply_change(model, carry_over(model, open_model("last-week.ifc")).change)
    """
    new, old = read_inventory(model), read_inventory(previous)
    refuse_newer_format(old.setting(keys.FORMAT_VERSION), is_previous=True)
    pairing = pair_subjects(new, old)
    ours: dict[int, dict[str, Value]] = defaultdict(dict)
    for subject_id, field, value in stored_values(old):
        if field.key == keys.LIBRARIES:  # the two models may lie in different folders
            value = replace(value, content=full_names(value.content, old.folders))
        elif field.key in (keys.OPTIONS, keys.PINS):
            value = replace(value, content=_with_new_ids(value.content, new, old, pairing))
        elif keys.split(field.key)[0] == keys.INSPECTIONS and new.folders and old.folders:
            value = replace(value, content=tuple(_with_photos_moved(each, new, old) for each in value.content))
        if field.key not in (keys.WRITTEN_ESTIMATE, keys.FORMAT_VERSION, keys.EMBEDDED_SEARCH):
            ours[subject_id][field.key] = value

    edits, kept = [], []
    pairs = {new_id: old_id for new_id, old_id in pairing.earlier.items() if old_id in ours}
    overridden = read_foreign(previous, old, [old_id for new_id, old_id in pairs.items() if new_id in new.values])
    for new_id, old_id in pairs.items():
        carried, name = dict(ours[old_id]), _name(new, new_id)
        if outdated := _outdated_rates(new, new_id, old, old_id):
            rates = carried.pop(keys.IMPACTS)
            if rest := tuple(each for each in rates.content if each not in outdated):
                carried[keys.IMPACTS] = replace(rates, content=rest)
            kept.append(Message("own-rates-kept", subject=name, count=len(outdated)))
        if new.setting(keys.SITE_WEATHER):  # the new model's own weather is the fresher
            proposed = (OUTDOOR.grade_key,) * has_proposed_grade(carried)
            carried = {
                key: each for key, each in carried.items() if key not in (keys.WEATHERING, keys.SITE_WEATHER, *proposed)
            }
        for key, value in carried.items():
            is_proposed = key == OUTDOOR.grade_key and has_proposed_grade(new.stated(new_id))
            present = None if is_proposed else own_value(new, new_id, key)
            if present is None or _is_overridden(present, key, overridden[old_id]):
                edits.append(Edit(new_id, key, value))
            elif isinstance(kind := known_field(key).kind, Records):
                # An exporter that writes only the latest inspection must not cost the rest of the history.
                if (merged := kind.merged([*value.content, *present.content])) != present.content:
                    edits.append(Edit(new_id, key, replace(value, content=merged)))
                if overruled := len(set(value.content) - set(merged)):
                    records = counted(overruled, kind.noun, kind.plural)
                    kept.append(Message("own-records-kept", subject=name, records=records))
            elif key == keys.ACCEPTED_FINDINGS:
                if (notes := acceptances(old, old_id) | acceptances(new, new_id)) != acceptances(new, new_id):
                    edits.append(Edit(new_id, key, acceptances_value(notes)))
            elif _was_replaced_since(key, present, value, ours[old_id]):
                edits.append(Edit(new_id, key, value))
            elif present.content != value.content and not _are_same_libraries(new, key, value):
                field = known_field(key)
                own, earlier = field.text(present.content), field.text(value.content)
                kept.append(
                    Message("own-value-kept", subject=name, field=field.label.lower(), own=own, earlier=earlier)
                )
    change = Change(tuple(edits))
    change += regrade(new.after(change), new.elements if new.setting(keys.SITE_WEATHER) else ())
    summary = Message("values-to-carry", count=len(edits), subjects=len(change.subject_ids))
    if any(edit.key == keys.PROFILE for edit in edits):
        # What has been entered in the new model so far follows the profile that now arrives.
        entered = (Edit(id_, field.key, value) for id_, field, value in stored_values(new) if is_ours(value.stamp))
        change = Change(tuple(entered)) + change
    if any(keys.WRITTEN_ESTIMATE in stated for each in (old, new) for stated in each.values.values()):
        located = locate_rooms(model, new) if old.rooms_located else new
        change += write_estimates(assess(located.after(change)))
        summary = Message("values-and-estimates-to-carry", **summary.figures)
    sections = [
        CarriedSection("Matched", _matches(new, pairing)),
        *_differences(new, old, pairing, ours),
        CarriedSection("Kept from the new model", kept),
        CarriedSection("Currency", _currency_shift(old.currency, new.after(change).currency, edits)),
    ]
    return CarryOver(change, summary, [section for section in sections if section.items])


def _with_new_ids(text: str, new: Inventory, old: Inventory, pairing: Pairing) -> str:
    renamed = {old.subjects[was].global_id: new.subjects[now].global_id for now, was in pairing.earlier.items()}
    return re.sub(r'(?<=")[\w$]{22}(?=")', lambda found: renamed.get(found[0], found[0]), text)


def _with_photos_moved(inspection: Inspection, new: Inventory, old: Inventory) -> Inspection:
    """Name each photograph from the new model's folder, unless it has been copied there."""
    photos: list[str] = []
    for name in inspection.verdict.photos:
        try:
            photos += photo_paths(new, [name], "" if Path(new.folders[0], name).exists() else old.folders[0])
        except Refusal:
            photos.append(name)
    return replace(inspection, verdict=inspection.verdict._replace(photos=tuple(photos)))


def _are_same_libraries(inventory: Inventory, key: str, earlier: Value) -> bool:
    return key == keys.LIBRARIES and full_names(inventory.setting(key), inventory.folders) == earlier.content


def _is_overridden(present: Value, key: str, earlier_foreign: Mapping[str, Value]) -> bool:
    """Tell whether the exporter only repeats a value that the user had already replaced, or adopted."""
    earlier = earlier_foreign.get(key)
    if earlier is None and key == keys.REFERENCE_LIFE:
        earlier = earlier_foreign.get(keys.STATED_LIFE)
    return present.foreign and earlier is not None and earlier.content == present.content


def _outdated_rates(new: Inventory, new_id: int, old: Inventory, old_id: int) -> list[Impact]:
    """Return our earlier rates that would hide one that the exporter has since added or changed."""

    def figures(inventory: Inventory, subject_id: int, key: str) -> set[tuple[object, ...]]:
        return {(override_key(each), each.amount, each.per) for each in inventory.content(key, subject_id) or ()}

    known = figures(old, old_id, keys.FOREIGN_IMPACTS) | figures(old, old_id, keys.IMPACTS)
    changed = {figure[0] for figure in figures(new, new_id, keys.FOREIGN_IMPACTS) - known}
    return [each for each in old.content(keys.IMPACTS, old_id) or () if override_key(each) in changed]


def _was_replaced_since(key: str, present: Value, earlier: Value, earlier_values: Mapping[str, Value]) -> bool:
    """Tell whether the new export still has the date of a part that was marked as replaced."""
    field_key, part = keys.split(key)
    replaced = (
        earlier_values.get(keys.of_part(keys.REPLACEMENTS, part)) if field_key == keys.INSTALLATION_DATE else None
    )
    return replaced is not None and present.content < earlier.content == replaced.content[-1].day


def _currency_shift(was: str, becomes: str, edits: list[Edit]) -> list[str]:
    """Warn of a change of currency. A cost is a bare number, so it takes on that of the model it is carried to."""
    rates = (
        each for edit in edits if keys.split(edit.key)[0] == keys.IMPACTS and edit.value for each in edit.value.content
    )
    if not was or was == becomes or all(each.indicator != COST for each in rates):
        return []
    return [Message("currency-differs", was=was, becomes=becomes or "no currency")]


def _matches(new: Inventory, pairing: Pairing) -> list[str]:
    counts = Counter((new.subjects[id_].kind, how) for id_, how in pairing.how.items())
    return [f"{counted(count, kind)} by {how}" for (kind, how), count in sorted(counts.items())]


def _differences(
    new: Inventory, old: Inventory, pairing: Pairing, ours: dict[int, dict[str, Value]]
) -> list[CarriedSection]:
    ambiguous = {id_: old_ids for id_, old_ids in pairing.ambiguous.items() if not ours.keys().isdisjoint(old_ids)}
    accounted = set(pairing.earlier.values()).union(*ambiguous.values())
    # Types and materials that state the same under one name were carried together.
    carried = {_content_key(old, id_) for id_ in pairing.earlier.values() if id_ in ours}
    lost = [
        id_
        for id_, subject in old.subjects.items()
        if id_ in ours
        and id_ not in accounted
        and not (subject.kind in (Kind.TYPE, Kind.MATERIAL) and _content_key(old, id_) in carried)
    ]
    retyped, renamed = [], []
    for new_id, old_id in pairing.earlier.items():
        if new_id in new.elements:
            was, now = _type_name(old, old_id), _type_name(new, new_id)
            if was != now and pairing.earlier.get(new.elements[new_id].type_id or 0, 0) != old.elements[old_id].type_id:
                retyped.append(f"{_name(new, new_id)}: from {was} to {now}")
        elif new.subjects[new_id].kind is Kind.TYPE and new.subjects[new_id].name != old.subjects[old_id].name:
            renamed.append(f"{old.subjects[old_id].label} is now {new.subjects[new_id].label}")
    estimated = {id_ for id_, life in stated_lives(old) if not life.foreign}
    stated = [id_ for id_ in pairing.earlier.values() if id_ in estimated]
    added = [id_ for id_ in new.subjects if id_ not in pairing.earlier and id_ not in ambiguous]
    undecided = [f"{_name(new, id_)}: {len(candidates)} candidates" for id_, candidates in ambiguous.items()]
    return [
        CarriedSection("Ambiguous, so left alone", undecided),
        CarriedSection("Lost: had data, and has no match", [_name(old, id_) for id_ in lost]),
        CarriedSection("Not carried: estimates stated by somebody else", [_name(old, id_) for id_ in stated]),
        CarriedSection("Changed type", retyped),
        CarriedSection("Renamed types: check that each is the same product", renamed),
        CarriedSection("New", [_name(new, id_) for id_ in added]),
    ]


def _content_key(inventory: Inventory, subject_id: int) -> object:
    subject = inventory.subjects[subject_id]
    return subject.ifc_class, subject.name, stated_values(inventory, subject_id)


def _name(inventory: Inventory, subject_id: int) -> str:
    subject = inventory.subjects[subject_id]
    return f"{subject.ifc_class} {subject.name}".strip()


def _type_name(inventory: Inventory, element_id: int) -> str:
    type_id = inventory.elements[element_id].type_id
    return "no type" if type_id is None else inventory.subjects[type_id].label
