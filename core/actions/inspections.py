"""Record and correct inspections, set triggers, and delete entries of a history."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from ..fields.table import FIELDS
from ..method.inputs import keys
from ..method.inputs.history import NOT_SCORED, OVERALL, Criterion, Inspection, Trigger, Verdict, sorted_criteria
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import groups_of, inspections_of
from ..method.inputs.scales import scale_named_by
from ..method.inputs.values import Change
from ..method.lives.age import find_installation
from ..method.lives.condition import first_record_day
from ..support.messages import Message, Refusal
from ..support.text import one_line, squash
from .aiming import elements_reached
from .criteria import Observation, TypedNumber, level_on, read_day, read_observation, recorded_basis, typed_basis
from .entries import EntryKind, edit_records, find_entry, kept_by_others, own_records
from .replacements import take_back_replacement
from .values import checked_parts, checked_subjects
from .verdicts import photo_paths

Criteria = TypedNumber | Observation | Iterable[Observation]


def record_inspection(
    inventory: Inventory,
    subject_ids: Iterable[int],
    criteria: Criteria,
    *,
    day: str | date | None = None,
    inspector: str = "",
    note: str = "",
    part: str = "",
    verdict: Verdict | None = None,
    photos: Iterable[str] = (),
) -> Change:
    """Record what was found on elements, one `part` of each, systems, assets or spaces. Those of one day join up.

    >>> record_inspection(inventory, [door.id()], Observation("4", scale="10 to 1"), day="2024-01-01")
    >>> record_inspection(inventory, [pump.id()], [Observation("4.5", "Vibration", unit="mm/s", as_new=2, limit=7)])
    """
    parts, missed = checked_parts(inventory, subject_ids, FIELDS[keys.INSPECTIONS], part)
    verdict = _checked_verdict(inventory, parts, verdict or Verdict(), photos)
    is_scored = criteria not in ("", [], ()) or verdict._replace(photos=()).is_empty
    when, observations = read_day(day), _observations(criteria) if is_scored else []
    edits, recorded, joined = [], {}, 0
    for id_, name in parts.items():
        recorded[id_] = new = replace(_inspection(inventory, id_, observations, when, inspector, note), verdict=verdict)
        if present := next((each for each in inspections_of(inventory, id_, name) if each.day == when), None):
            new, joined = present.joined(new if is_scored else replace(new, criteria=())), joined + 1
        edits.append(edit_records(inventory, id_, keys.of_part(keys.INSPECTIONS, name), add=[new]))
    notes = [Message("inspections-joined", count=joined)] if joined else []
    return Change(tuple(edits), (*missed, *notes, *why_unused(inventory, recorded, parts)))


def correct_inspection(
    inventory: Inventory,
    entry_id: str,
    criteria: Criteria | None = None,
    *,
    day: str | date | None = None,
    inspector: str | None = None,
    note: str | None = None,
    verdict: Verdict | None = None,
    photos: Iterable[str] = (),
) -> Change:
    """Change an inspection. What is left as None stays; criteria that are given take the place of all the old ones.

    >>> correct_inspection(inventory, history_entries(assessment, door.id())[0].id, day="2024-02-01")
    """
    subject_id, kind, old, part = entry = find_entry(inventory, entry_id)
    if kind is not EntryKind.INSPECTION:
        raise Refusal("only-inspections-correctable")
    when = read_day(day) if one_line(day) else old.day
    if when != old.day and any(each.day == when for each in inspections_of(inventory, subject_id, part)):
        raise Refusal("inspection-exists", day=when)
    if when != old.day and (place := kept_by_others(inventory, *entry)):
        raise Refusal("foreign-inspection-date", place=place)
    inspector = old.inspector if inspector is None else one_line(inspector)
    note = old.note if note is None else one_line(note)
    new = Inspection(when, old.criteria, inspector, note)
    if criteria is not None:
        is_scored = criteria not in ("", [], ()) or (verdict or old.verdict)._replace(photos=()).is_empty
        new = _inspection(inventory, subject_id, _observations(criteria) if is_scored else [], when, inspector, note)
    new = replace(
        new, verdict=_checked_verdict(inventory, [subject_id], old.verdict if verdict is None else verdict, photos)
    )
    edit = edit_records(inventory, subject_id, entry.key, add=[new], remove=[old])
    return Change((edit,), tuple(why_unused(inventory, {subject_id: new}, {subject_id: part})))


def delete_entry(inventory: Inventory, entry_id: str) -> Change:
    """Delete an inspection, a replacement or a series of readings."""
    subject_id, kind, record, part = entry = find_entry(inventory, entry_id)
    if place := kept_by_others(inventory, *entry):
        way_out = Message("correct-instead") if kind is EntryKind.INSPECTION else Message("override-instead")
        raise Refusal("foreign-entry", place=place, way_out=way_out)
    if kind is EntryKind.REPLACEMENT:
        return take_back_replacement(inventory, subject_id, record, part)
    return Change((edit_records(inventory, subject_id, entry.key, remove=[record]),))


def set_triggers(
    inventory: Inventory,
    subject_ids: Iterable[int],
    criterion: str = "",
    *,
    maintenance: TypedNumber = "",
    replacement: TypedNumber = "",
    scale: str = "",
    unit: str = "",
    as_new: TypedNumber = "",
    limit: TypedNumber = "",
) -> Change:
    """Set the levels of a criterion that call for action. With no criterion, they are for every one that has none.

    The levels are on the scale that is given, else the one that the criterion was last recorded on, else the project's.

    >>> set_triggers(inventory, [pump_type.id()], "Vibration", maintenance="4.5", replacement="7.1")
    """
    subject_ids = checked_subjects(inventory, subject_ids, FIELDS[keys.TRIGGERS])
    name, levels = one_line(criterion), [one_line(maintenance), one_line(replacement)]
    try:
        if not any(levels):
            raise Refusal("trigger-needs-level")
        earlier = recorded_basis(inventory, _related_subjects(inventory, subject_ids), name) if name else None
        basis = typed_basis(Observation("", name, scale, unit, as_new, limit), earlier)
        basis = basis or scale_named_by(levels[0] or levels[1]) or earlier or inventory.setting(keys.CONDITION_SCALE)
        if basis is None:
            raise Refusal("levels-need-scale")
        trigger = Trigger(name, basis, *(level and level_on(basis, level) for level in levels))
    except Refusal as refusal:
        raise Refusal("about-triggers", cause=refusal) from refusal
    return Change(tuple(edit_records(inventory, id_, keys.TRIGGERS, add=[trigger]) for id_ in subject_ids))


def clear_triggers(inventory: Inventory, subject_ids: Iterable[int], criterion: str | None = None) -> Change:
    """Remove the levels of one criterion, or with None all of them."""
    edits = []
    for id_ in checked_subjects(inventory, subject_ids, FIELDS[keys.TRIGGERS]):
        triggers = own_records(inventory, id_, keys.TRIGGERS)
        if removed := [each for each in triggers if criterion is None or squash(each.name) == squash(criterion)]:
            edits.append(edit_records(inventory, id_, keys.TRIGGERS, remove=removed))
    return Change(tuple(edits))


def _related_subjects(inventory: Inventory, subject_ids: list[int]) -> set[int]:
    """Return the subjects on which a criterion that concerns these may have been recorded."""
    elements = elements_reached(inventory, subject_ids)
    one_of_each = {inventory.elements[id_]: id_ for id_ in elements}.values()
    return {*subject_ids, *elements, *(group for id_ in one_of_each for group in groups_of(inventory, id_))}


def _checked_verdict(
    inventory: Inventory, subject_ids: Iterable[int], verdict: Verdict, photos: Iterable[str]
) -> Verdict:
    if verdict.cost is not None and any(id_ not in inventory.elements for id_ in subject_ids):
        raise Refusal("cost-only-for-elements")
    if verdict.cost is not None and verdict.remedy is None:
        raise Refusal("cost-needs-remedy")
    return verdict.joined(Verdict(photos=photo_paths(inventory, photos)))


def _observations(criteria: Criteria) -> list[Observation]:
    if isinstance(criteria, str | int | float):
        return [Observation(criteria)]
    if not (observations := [criteria] if isinstance(criteria, Observation) else list(criteria)):
        raise Refusal("inspection-needs-score")
    return observations


def _inspection(
    inventory: Inventory, subject_id: int, observations: list[Observation], day: date, inspector: str, note: str
) -> Inspection:
    criteria = [read_observation(inventory, [subject_id], each) for each in observations]
    names = [squash(each.name) for each in criteria]
    for criterion, name in zip(criteria, names, strict=True):
        if names.count(name) > 1:
            raise Refusal("criterion-twice", criterion=criterion.name)
    return Inspection(
        day, sorted_criteria(criteria or [Criterion(OVERALL, NOT_SCORED)]), one_line(inspector), one_line(note)
    )


def why_unused(
    inventory: Inventory, recorded: dict[int, Inspection], parts: Mapping[int, str] | None = None
) -> list[Message]:
    scale, as_of = inventory.setting(keys.CONDITION_SCALE), inventory.setting(keys.AS_OF_DATE) or date.today()
    day = next(iter(recorded.values())).day
    unscaled = dict.fromkeys(c.value for each in recorded.values() for c in each.criteria if c.share(scale) is None)
    notes = [Message("score-not-used", score=score) for score in unscaled if score != NOT_SCORED]
    if day > as_of:
        notes.append(Message("inspection-not-yet", day=day, as_of=as_of))
    layers = {id_: inventory.layer(id_, (parts or {}).get(id_, "")) for id_ in recorded if id_ in inventory.elements}
    if early := sum(day < first_record_day(inventory, find_installation(inventory, *each)) for each in layers.items()):
        notes.append(Message("inspection-before-installation", count=early))
    return notes
