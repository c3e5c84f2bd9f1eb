"""Lays a subject's impacts out as psets: one for each phase, activity and basis, and standard homes first."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from ...fields.impact_kinds import Amount
from ...fields.kinds import Choice, Dialect, ValueKind
from ...fields.psets import IMPACT_VALUES, OWN_IMPACTS, Prop, Pset
from ...fields.storage import DETAIL, Storage, value_description
from ...fields.table import STRICT
from ...method.inputs.impacts import COST, PRODUCTION, STAGE_OF_PHASE, Impact, Per, phase_label
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Value
from ...method.numbers.distribution import Triangle, certain
from ...support.text import squash
from ..ifc2x3.impacts import impact_pset
from ..stamps import is_ours
from .impact_reading import ACTIVITY, BASIS, FRAME_NAMES, PHASE, TIME, TIMES, default_basis, is_impact_home, read_pset

_PHASES = Choice("PEnum_LifeCyclePhase", (*sorted(STAGE_OF_PHASE), "USERDEFINED", "NOTDEFINED"))
_BASES = Choice("ServiceLifeImpactBasis", tuple(per.name for per in Per))


def with_impacts(psets: Sequence[Pset], impacts: Sequence[Impact], kind: Kind, storage: Storage) -> list[Pset]:
    """Return the psets, each in its position, with these impacts in the place of those that they held.

    What cannot be read is not ours to drop, and a standard set that another tool wrote stays as it is while it
    says what it should.
    """
    homes = {at: read_pset(each, kind, storage.dialect) for at, each in enumerate(psets) if is_impact_home(each.name)}
    locked = {at for at, home in homes.items() if home.is_skipped}
    rest = list(impacts)
    for at, home in homes.items():
        is_theirs = psets[at].name == IMPACT_VALUES and not is_ours(psets[at].stamp) and storage.profile != STRICT
        frames = set(map(_frame_of, home.impacts))
        if is_theirs and frames and {each for each in rest if _frame_of(each) in frames} == set(home.impacts):
            locked.add(at)
            rest = [each for each in rest if each not in home.impacts]
    wanted = dict(_laid_out(rest, kind, storage, {psets[at].name for at in locked}))

    revised = list(psets)
    for at in sorted(homes.keys() - locked):
        pset, read = psets[at], homes[at].impacts
        props = wanted.pop(pset.name, ())
        if props or read:
            dropped = {squash(each.indicator + ending) for each in read for ending in ("", DETAIL)}
            dropped |= FRAME_NAMES | {squash(prop.name) for prop in props}
            revised[at] = pset._replace(props=(*(p for p in pset.props if squash(p.name) not in dropped), *props))
    return revised + [Pset(name, props) for name, props in wanted.items()]


def _frame_of(impact: Impact) -> Impact:
    return replace(impact, indicator=COST, amount=certain(0), source="")


def _laid_out(
    impacts: Sequence[Impact], kind: Kind, storage: Storage, locked: Collection[str]
) -> Iterator[tuple[str, tuple[Prop, ...]]]:
    dialect, is_strict = storage.dialect, storage.profile == STRICT
    standard = []
    if dialect.schema == "IFC2X3":
        standard = [each for each in impacts if _is_plain(each) and kind is not Kind.MATERIAL]
        yield from (impact_pset(each)[:2] for each in standard)
    elif IMPACT_VALUES not in locked and not (is_strict and kind is Kind.MATERIAL):
        # Other tools take this set's values as those of one element, and a zero in it as a placeholder.
        fitting = [each for each in impacts if each.per is default_basis(kind) and not each.is_nil]
        fitting = [each for each in fitting if not is_strict or (_is_plain(each) and each.phase == PRODUCTION)]
        if standard := [each for each in fitting if _frame_of(each) == _frame_of(fitting[0])]:
            frame = () if is_strict else _frame_props(standard[0], dialect, with_basis=kind is Kind.MATERIAL)
            yield IMPACT_VALUES, (*_amount_props(standard, dialect), *frame)

    groups: dict[Impact, list[Impact]] = defaultdict(list)
    for impact in impacts:
        if impact not in standard:
            groups[_frame_of(impact)].append(impact)
    taken = set(map(squash, locked))
    for common, group in groups.items():
        words = f"{phase_label(common.phase)} {common.activity[:40]}"
        words += "" if common.per is default_basis(kind) else f" per {common.per.name}"
        stem = OWN_IMPACTS + "".join(word.capitalize() for word in re.findall(r"[A-Za-z0-9]+", words))
        name = next(each for n in count(1) if squash(each := f"{stem}{n if n > 1 else ''}") not in taken)
        taken.add(squash(name))
        yield name, (*_amount_props(group, dialect), *_frame_props(common, dialect, with_basis=True))


def _is_plain(impact: Impact) -> bool:
    """Tell whether an impact fits where there is room for neither money, a range nor a cycle."""
    return impact.indicator != COST and impact.amount.is_certain and not (impact.activity or any(impact.timing))


def _amount_props(impacts: Sequence[Impact], dialect: Dialect) -> Iterator[Prop]:
    for impact in impacts:
        kind, amount = Amount(impact.indicator), impact.amount
        described = value_description(Value(None, impact.source))
        yield kind.encode(impact.indicator, amount, dialect)._replace(description=described)
        if dialect.schema == "IFC2X3" and isinstance(amount, Triangle) and not amount.is_certain:
            yield kind.encode(impact.indicator + DETAIL, certain(amount.likely), dialect)


def _frame_props(impact: Impact, dialect: Dialect, with_basis: bool) -> Iterator[Prop]:
    yield _PHASES.encode(PHASE, impact.phase, dialect)
    if with_basis:
        yield _BASES.encode(BASIS, impact.per.name, dialect)
    if impact.activity:
        yield ValueKind().encode(ACTIVITY, impact.activity, dialect)
    for name, years in zip(TIMES, impact.timing, strict=True):
        if years:
            yield TIME.encode(name, certain(years), dialect)
