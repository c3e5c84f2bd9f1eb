"""A subject's values from its psets, whoever wrote them. One odd value becomes a doubt, never a stop."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...fields.impact_kinds import Impacts
from ...fields.number_kinds import Number
from ...fields.psets import CONDITION, LIFE, OWN_SETS, TRIGGER_LEVELS, Prop, Pset
from ...fields.record_kinds import SeriesKind
from ...fields.storage import (
    ACTUAL,
    DETAIL,
    EXPECTED,
    LIFE_FIELD,
    LIFE_TYPE,
    OPTIMISTIC,
    PESSIMISTIC,
    Storage,
    detail_home,
    homes,
    refine,
    source_and_reason,
)
from ...fields.table import FIELDS, Field
from ...method.inputs import keys
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Doubt, Value
from ...method.numbers.distribution import bounded
from ...support.messages import Message, Refusal
from ...support.text import squash
from .editing import PsetEditor
from .impact_reading import may_hold_impacts, read_impacts
from .records import RECORD_PSETS, read_records
from .skipping import skipped

_CURRENT_HOME, _OTHER_HOME, _STANDARD_SET, _ANY_SET = range(4)
# A criterion may have any name, even that of a field.
_RECORDS_ONLY = RECORD_PSETS - {CONDITION, TRIGGER_LEVELS}


class _Reading(NamedTuple):
    rank: int
    value: Value
    life_type: str


def decode_psets(psets: Iterable[Pset], kind: Kind, storage: Storage) -> tuple[dict[str, Value], tuple[Doubt, ...]]:
    editor = PsetEditor(psets, kind, storage)
    own_sets: dict[str, dict[str, Prop]] = defaultdict(dict)
    for pset in editor.psets:
        if pset.name in OWN_SETS:
            own_sets[pset.name] |= {squash(prop.name): prop for prop in pset.props}
    readings: dict[str, list[_Reading]] = defaultdict(list)
    unread: list[tuple[int, Doubt]] = []
    has_records = False
    with_impacts = []
    for pset in editor.psets:
        has_records = has_records or pset.name in RECORD_PSETS
        if pset.name in _RECORDS_ONLY:
            continue
        siblings = {squash(prop.name): prop for prop in pset.props}
        if may_hold_impacts(pset.name, siblings):
            with_impacts.append(pset)
        ours = own_sets[detail_home(pset.name)]
        for prop in pset.props:
            for field, rank in _fields_of(pset.name, prop.name, kind, storage):
                try:
                    if value := _value(field, prop, pset, siblings, ours, rank, storage):
                        readings[field.key].append(_Reading(rank, value, _life_type(prop, pset, siblings, ours)))
                except (Refusal, OverflowError) as refusal:
                    if field.group or field.key == keys.YEAR_OF_CONSTRUCTION:
                        unread.append((rank, skipped(field.key, prop, storage.set_name(pset.name), refusal)))

    values: dict[str, Value] = {}
    doubts: list[Doubt] = []
    for key, found in readings.items():
        stated_key, best = _best(key, found, kind)
        values[stated_key] = best.value
        if not best.value.foreign and (theirs := [each for each in found if each.value.foreign]):
            hidden_key, hidden = _best(key, theirs, kind)
            values[stated_key] = replace(best.value, hides=(hidden_key, hidden.value))
        doubts += _clashes(FIELDS[key], best, found)
        # Once a better value stands in front of it, a bad one no longer matters.
        unread = [(rank, d) for rank, d in unread if d.key != key or (rank <= best.rank and not d.is_placeholder)]
    if has_records:
        doubts += read_records(editor.psets, kind, storage, values)
    if with_impacts and kind in FIELDS[keys.IMPACTS].on:
        doubts += read_impacts(with_impacts, kind, storage, values)
    if editor.estimate is not None:
        values[keys.WRITTEN_ESTIMATE] = Value(editor.estimate)
    return values, tuple(dict.fromkeys([*(doubt for _, doubt in unread), *doubts]))


@cache
def _fields_of(pset_name: str, name: str, kind: Kind, storage: Storage) -> tuple[tuple[Field, int], ...]:
    found = []
    for field in FIELDS.values():
        if kind not in field.on or field.key == keys.WRITTEN_ESTIMATE or isinstance(field.kind, SeriesKind | Impacts):
            continue
        is_named = squash(name) == squash(field.name)
        if is_named and pset_name in homes(field):
            found.append((field, _CURRENT_HOME if pset_name == storage.home(field, kind) else _OTHER_HOME))
        elif squash(name) in map(squash, field.spellings) or (
            is_named and squash(pset_name) in map(squash, field.also_in)
        ):
            found.append((field, _STANDARD_SET if pset_name.startswith(("Pset_", "Ifc")) else _ANY_SET))
    return tuple(found)


def _value(
    field: Field, prop: Prop, pset: Pset, siblings: dict[str, Prop], ours: dict[str, Prop], rank: int, storage: Storage
) -> Value | None:
    content = field.kind.decode(prop, siblings, storage.dialect)
    if content is None:
        return None
    detail = (ours | siblings).get(squash(field.name + DETAIL))
    if detail and rank <= _OTHER_HOME and isinstance(field.kind, Number):
        content = refine(content, field.kind.decode(detail, {}, storage.dialect) or content)
    field.kind.check(content)
    source, reason = source_and_reason(prop.description)
    return Value(content, source, reason, storage.set_name(pset.name), rank > _OTHER_HOME, pset.stamp)


def _life_type(prop: Prop, pset: Pset, siblings: dict[str, Prop], ours: dict[str, Prop]) -> str:
    if prop.name.upper().endswith("_OP"):  # found in operation
        return ACTUAL
    label = siblings.get(squash(LIFE_TYPE)) or (ours.get(squash(LIFE_TYPE)) if pset.name == LIFE else None)
    return squash(str(label.plain)).upper() if label else ""


def _is_estimate(reading: _Reading, kind: Kind) -> bool:
    return kind is Kind.OCCURRENCE and reading.life_type in (EXPECTED, ACTUAL)


def _best(key: str, found: list[_Reading], kind: Kind) -> tuple[str, _Reading]:
    """The reading that counts, and the key that it counts under."""
    if key != keys.REFERENCE_LIFE:
        return key, min(found, key=lambda each: each.rank)
    best = _best_life(found, kind)
    return keys.STATED_LIFE if _is_estimate(best, kind) else key, best


def _best_life(found: list[_Reading], kind: Kind) -> _Reading:
    """Pessimistic and optimistic lives are the bounds of the typical one."""
    typical = [each for each in found if each.life_type not in (PESSIMISTIC, OPTIMISTIC)]
    best = min(typical or found, key=lambda each: (each.rank, not _is_estimate(each, kind)))
    life = best.value.content
    if _is_estimate(best, kind) or not life.is_certain:
        return best
    # Another tool's bounds belong to its own typical life, not to one that has been put in front of it.
    found = [each for each in found if each.rank == best.rank or (best.value.foreign and len(typical) < 2)]
    lowest, highest = (
        next((each.value.content.likely for each in found if each.life_type == life_type), None)
        for life_type in (PESSIMISTIC, OPTIMISTIC)
    )
    try:
        return best._replace(
            value=replace(best.value, content=bounded(lowest, life.likely if typical else None, highest))
        )
    except Refusal:
        return best


def _clashes(field: Field, best: _Reading, found: list[_Reading]) -> Iterator[Doubt]:
    for other in found:
        is_rival = other.rank == best.rank and other.life_type == best.life_type and other.value is not best.value
        if field.group and is_rival and (used := _headline(field, best)) != (unused := _headline(field, other)):
            yield Doubt(
                field.key,
                Message(
                    "clash",
                    field=field.label,
                    used=used,
                    used_set=best.value.stored_in,
                    unused=unused,
                    unused_set=other.value.stored_in,
                ),
                f"clash {best.value.stored_in} {used} {other.value.stored_in} {unused}",
            )


def _headline(field: Field, reading: _Reading) -> str:
    content = reading.value.content
    return f"{content.likely:g}" if field is LIFE_FIELD else field.text(content)
