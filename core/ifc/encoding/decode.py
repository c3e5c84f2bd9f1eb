"""A subject's values from its psets, whoever wrote them. One odd value becomes a doubt, never a stop."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...fields.impact_kinds import Impacts
from ...fields.number_kinds import Number
from ...fields.psets import CONDITION, LIFE, OWN_SETS, PARTS, TRIGGER_LEVELS, Prop, Pset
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
from .parts import read_parts
from .records import RECORD_PSETS, read_records
from .skipping import skipped

_CURRENT_HOME, _OTHER_HOME, _STANDARD_SET, _ANY_SET = range(4)
# A criterion may have any name, even that of a field.
_RECORDS_ONLY = RECORD_PSETS - {CONDITION, TRIGGER_LEVELS}


class _Candidate(NamedTuple):
    rank: int
    value: Value
    life_type: str


def decode_psets(psets: Iterable[Pset], kind: Kind, storage: Storage) -> tuple[dict[str, Value], tuple[Doubt, ...]]:
    editor = PsetEditor(psets, kind, storage)
    own_sets: dict[str, dict[str, Prop]] = defaultdict(dict)
    for pset in editor.psets:
        if pset.name in OWN_SETS:
            own_sets[pset.name] |= {squash(prop.name): prop for prop in pset.props}
    by_key: dict[str, list[_Candidate]] = defaultdict(list)
    unread: list[tuple[int, Doubt]] = []
    impact_psets = []
    for pset in editor.psets:
        if pset.name in _RECORDS_ONLY or pset.name == PARTS:
            continue
        siblings = {squash(prop.name): prop for prop in pset.props}
        if may_hold_impacts(pset.name, siblings):
            impact_psets.append(pset)
        ours = own_sets[detail_home(pset.name)]
        for prop in pset.props:
            for field, rank in _fields_of(pset.name, prop.name, kind, storage):
                try:
                    if value := _value(field, prop, pset, siblings, ours, rank, storage):
                        by_key[field.key].append(_Candidate(rank, value, _life_type(prop, pset, siblings, ours)))
                except (Refusal, OverflowError) as refusal:
                    if field.group or field.key == keys.YEAR_OF_CONSTRUCTION:
                        unread.append((rank, skipped(field.key, prop, storage.set_name(pset.name), refusal)))

    values: dict[str, Value] = {}
    doubts: list[Doubt] = []
    for key, candidates in by_key.items():
        stated_key, best = _best(key, candidates, kind)
        values[stated_key] = best.value
        if not best.value.foreign and (theirs := [each for each in candidates if each.value.foreign]):
            hidden_key, hidden = _best(key, theirs, kind)
            values[stated_key] = replace(best.value, hides=(hidden_key, hidden.value))
        doubts += _clashes(FIELDS[key], best, candidates)
        # Once a better value stands in front of it, a bad one no longer matters.
        unread = [(rank, d) for rank, d in unread if d.key != key or (rank <= best.rank and not d.is_placeholder)]
    if any(pset.name in RECORD_PSETS for pset in editor.psets):
        doubts += read_records(editor.psets, kind, storage, values)
    if impact_psets and kind in FIELDS[keys.IMPACTS].on:
        doubts += read_impacts(impact_psets, kind, storage, values)
    doubts += read_parts(editor.psets, kind, storage, values)
    if editor.estimate is not None:
        values[keys.WRITTEN_ESTIMATE] = Value(editor.estimate)
    return values, tuple(dict.fromkeys([*(doubt for _, doubt in unread), *doubts]))


@cache
def _fields_of(pset_name: str, name: str, kind: Kind, storage: Storage) -> tuple[tuple[Field, int], ...]:
    fields = []
    for field in FIELDS.values():
        if kind not in field.on or field.key == keys.WRITTEN_ESTIMATE or isinstance(field.kind, SeriesKind | Impacts):
            continue
        is_named = squash(name) == squash(field.name)
        is_in_other_set = is_named and squash(pset_name) in map(squash, field.also_in)
        if is_named and pset_name in homes(field.key):
            fields.append((field, _CURRENT_HOME if pset_name == storage.home(field, kind) else _OTHER_HOME))
        elif is_in_other_set or squash(name) in map(squash, field.spellings):
            fields.append((field, _STANDARD_SET if pset_name.startswith(("Pset_", "Ifc")) else _ANY_SET))
    return tuple(fields)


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


def _is_estimate(candidate: _Candidate, kind: Kind) -> bool:
    return kind is Kind.OCCURRENCE and candidate.life_type in (EXPECTED, ACTUAL)


def _best(key: str, candidates: list[_Candidate], kind: Kind) -> tuple[str, _Candidate]:
    """Return the key that a field's value counts under, and the candidate that counts."""
    if key != keys.REFERENCE_LIFE:
        return key, min(candidates, key=lambda each: each.rank)
    best = _best_life(candidates, kind)
    return keys.STATED_LIFE if _is_estimate(best, kind) else key, best


def _best_life(candidates: list[_Candidate], kind: Kind) -> _Candidate:
    """Return the life that counts, with any pessimistic and optimistic lives as the bounds of the typical one."""
    typical = [each for each in candidates if each.life_type not in (PESSIMISTIC, OPTIMISTIC)]
    best = min(typical or candidates, key=lambda each: (each.rank, not _is_estimate(each, kind)))
    life = best.value.content
    if _is_estimate(best, kind) or not life.is_certain:
        return best
    # Another tool's bounds belong to its own typical life, not to one that has been put in front of it.
    candidates = [each for each in candidates if each.rank == best.rank or (best.value.foreign and len(typical) < 2)]
    lowest, highest = (
        next((each.value.content.likely for each in candidates if each.life_type == life_type), None)
        for life_type in (PESSIMISTIC, OPTIMISTIC)
    )
    try:
        life = bounded(lowest, life.likely if typical else None, highest)
    except Refusal:
        return best
    return best._replace(value=replace(best.value, content=life))


def _clashes(field: Field, best: _Candidate, candidates: list[_Candidate]) -> Iterator[Doubt]:
    for other in candidates:
        is_rival = other.rank == best.rank and other.life_type == best.life_type and other.value is not best.value
        if field.group and is_rival and (used := _headline(field, best)) != (unused := _headline(field, other)):
            used_in, unused_in = best.value.stored_in, other.value.stored_in
            text = Message("clash", field=field.label, used=used, used_set=used_in, unused=unused, unused_set=unused_in)
            yield Doubt(field.key, text, f"clash {used_in} {used} {unused_in} {unused}")


def _headline(field: Field, candidate: _Candidate) -> str:
    content = candidate.value.content
    return f"{content.likely:g}" if field is LIFE_FIELD else field.text(content)
