"""A subject's impacts from its psets: ours, the standard's, IFC2X3's entities and COBie's replacement cost."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ...fields.impact_kinds import Amount, Impacts, check_timing, in_own_unit
from ...fields.kinds import Dialect, Placeholder, ValueKind
from ...fields.number_kinds import Life
from ...fields.psets import (
    APPLIED_VALUE,
    FOREIGN_IMPACT,
    IMPACT_INDICATORS,
    IMPACT_VALUES,
    NATIVE_IMPACT,
    OWN_IMPACTS,
    Prop,
    Pset,
)
from ...fields.storage import DETAIL, Storage, refine, source_and_reason
from ...fields.table import FIELDS
from ...method.inputs import keys
from ...method.inputs.impacts import (
    COST,
    INDICATORS,
    REPLACEMENT,
    Impact,
    Per,
    Stage,
    Timing,
    parse_per,
    parse_phase,
    sorted_impacts,
)
from ...method.inputs.inventory import Kind
from ...method.inputs.values import Doubt, Value
from ...method.numbers.distribution import certain
from ...support.messages import Refusal, message_of
from ...support.text import squash
from .skipping import skipped

PHASE, BASIS, ACTIVITY = "LifeCyclePhase", "ImpactBasis", "Description"
TIMES = ("LeadInTime", "Duration", "LeadOutTime")
FRAME_NAMES = frozenset(map(squash, (PHASE, BASIS, ACTIVITY, *TIMES)))
TIME = Life(is_limited=False)

_IN_VALUES = {squash(name): name for name in INDICATORS}
PER_UNIT_NAMES = {squash(f"{name}PerUnit"): name for name in INDICATORS}
INDICATOR_SET_NAMES = frozenset(map(squash, (PHASE, "Unit", "IndicatorsUnit", "FunctionalUnitReference")))
_COBIE_NAMES = frozenset(map(squash, FIELDS[keys.FOREIGN_IMPACTS].spellings))


class PsetImpacts(NamedTuple):
    impacts: list[Impact]
    problems: list[tuple[Prop | Pset, object]]  # what was skipped, and why
    is_skipped: bool = False  # its phase, basis or times cannot be read, so none of it can


def is_impact_home(pset_name: str) -> bool:
    """Tell whether the impacts in a pset are ours to change."""
    return pset_name == IMPACT_VALUES or pset_name.startswith((OWN_IMPACTS, NATIVE_IMPACT))


def may_hold_impacts(pset_name: str, property_names: Iterable[str]) -> bool:
    """Tell from its name and the squashed names of its properties whether a pset may hold impacts."""
    is_foreign = pset_name in (FOREIGN_IMPACT, IMPACT_INDICATORS) or not _COBIE_NAMES.isdisjoint(property_names)
    return is_foreign or is_impact_home(pset_name)


def default_basis(kind: Kind) -> Per:
    """Return what an amount is per unless stated: an item, but for a material a volume (ISO 15686-4 clause 5.2)."""
    return Per.VOLUME if kind is Kind.MATERIAL else Per.ITEM


def read_impacts(psets: Sequence[Pset], kind: Kind, storage: Storage, values: dict[str, Value]) -> list[Doubt]:
    """Add a subject's impacts to its values, and return the doubts about them."""
    doubts = []
    trees = [pset for pset in psets if pset.name == FOREIGN_IMPACT]
    joined = [Pset(FOREIGN_IMPACT, tuple(prop for pset in trees for prop in pset.props))] if trees else []
    others = [pset for pset in psets if pset.name != FOREIGN_IMPACT]
    # Of two statements of one impact the first counts, and our own sets come before the standard one.
    for pset in (*sorted(others, key=lambda each: each.name == IMPACT_VALUES), *joined):
        name, is_home = storage.set_name(pset.name), is_impact_home(pset.name)
        impacts, problems, _ = read_pset(pset, kind, storage.dialect)
        doubts += [skipped(keys.IMPACTS, what, name, cause) for what, cause in problems]
        if impacts:
            key = keys.IMPACTS if is_home else keys.FOREIGN_IMPACTS
            impacts = impacts if is_home else [replace(each, source=each.source or name) for each in impacts]
            value = values.get(key) or Value((), stored_in=name, foreign=not is_home, stamp=pset.stamp)
            values[key] = replace(value, content=sorted_impacts([*impacts, *value.content]))
    return doubts


def read_pset(pset: Pset, kind: Kind, dialect: Dialect) -> PsetImpacts:
    if pset.name == FOREIGN_IMPACT or pset.name.startswith(NATIVE_IMPACT):
        return _in_entities(pset)
    props = {squash(prop.name): prop for prop in pset.props}
    try:
        if is_impact_home(pset.name):
            return _amounts(pset, props, _IN_VALUES, _frame(props, kind, dialect), dialect)
        if pset.name == IMPACT_INDICATORS and not PER_UNIT_NAMES.keys().isdisjoint(props):
            return _per_unit(pset, props, kind, dialect)
    except (Refusal, OverflowError) as refusal:
        return PsetImpacts([], [(pset, message_of(refusal))], is_skipped=True)
    frame = Impact(COST, certain(0), REPLACEMENT)
    return _amounts(pset, props, dict.fromkeys(_COBIE_NAMES, COST), frame, dialect)


def _text(props: dict[str, Prop], name: str, dialect: Dialect) -> str:
    with suppress(Placeholder):
        return (ValueKind().decode(props[squash(name)], {}, dialect) or "") if squash(name) in props else ""
    return ""


def _years(props: dict[str, Prop], name: str, dialect: Dialect) -> float:
    with suppress(Placeholder):
        time = TIME.decode(props[squash(name)], {}, dialect) if squash(name) in props else None
        return time.likely if time else 0.0
    return 0.0


def _frame(props: dict[str, Prop], kind: Kind, dialect: Dialect) -> Impact:
    """Return what the amounts of one set have in common, as an impact with no amount."""
    basis, phase = _text(props, BASIS, dialect), parse_phase(_text(props, PHASE, dialect))
    frame = Impact(COST, certain(0), phase, parse_per(basis) if basis else default_basis(kind))
    if frame.stage is not Stage.USE:
        return frame
    timing = Timing(*(_years(props, name, dialect) for name in TIMES))
    check_timing(timing)
    named = props.get(squash(ACTIVITY))
    activity = str(named.plain or "").strip()[:200].strip() if named else ""
    return replace(frame, activity=activity if squash(activity) else "", timing=timing)


def _per_unit(pset: Pset, props: dict[str, Prop], kind: Kind, dialect: Dialect) -> PsetImpacts:
    basis = _text(props, "IndicatorsUnit", dialect) or _text(props, "Unit", dialect)
    phase, source = parse_phase(_text(props, PHASE, dialect)), _text(props, "FunctionalUnitReference", dialect)
    frame = Impact(COST, certain(0), phase, parse_per(basis) if basis else default_basis(kind), source)
    result = _amounts(pset, props, PER_UNIT_NAMES, frame, dialect)
    # IFC defines this set's values as yearly shares over its ExpectedServiceLife.
    years = _years(props, "ExpectedServiceLife", dialect)
    if not years or frame.stage is Stage.USE:
        return result
    origin = f"{source or IMPACT_INDICATORS}, its yearly value × {years:g} years"
    impacts = [replace(each, amount=in_own_unit(each.amount, years), source=origin) for each in result.impacts]
    return result._replace(impacts=impacts)


def _amounts(pset: Pset, props: dict[str, Prop], names: dict[str, str], frame: Impact, dialect: Dialect) -> PsetImpacts:
    result = PsetImpacts([], [])
    for key, prop in props.items():
        if (indicator := names.get(key)) is None:
            continue
        try:
            amount = Amount(indicator).decode(prop, {}, dialect)
            if amount and (detail := props.get(key + squash(DETAIL))):
                amount = refine(amount, Amount(indicator).decode(detail, {}, dialect) or amount)
            # Exporters fill a set with zeros, so only in a set of our own is one meant.
            if amount is None or (amount == certain(0) and not pset.name.startswith(OWN_IMPACTS)):
                continue
            source = source_and_reason(prop.description)[0] or frame.source
            impact = replace(frame, indicator=indicator, amount=amount, source=source)
            Impacts().check_record(impact)
            result.impacts.append(impact)
        except Placeholder:
            continue
        except (Refusal, OverflowError) as refusal:
            result.problems.append((prop, refusal))
    return result


def _in_entities(pset: Pset) -> PsetImpacts:
    """Read the impacts of IFC2X3's applied values, adding up those of one kind."""
    sums: dict[object, Impact] = {}
    problems: list[tuple[Prop | Pset, object]] = []
    for prop in _not_within_others(pset):
        amount, phase, per = map(prop.at, range(3))
        try:
            if isinstance(amount, str):
                raise Refusal(amount)
            impact = Impact(prop.name, certain(amount), phase, Per(per), source_and_reason(prop.description)[0])
            if earlier := sums.get(impact.identity):
                if earlier.per != impact.per:
                    raise Refusal("bases-differ", per=impact.per, other=earlier.per)
                impact = replace(earlier, amount=certain(earlier.amount.likely + amount))
            Impacts().check_record(impact)
            sums[impact.identity] = impact
        except Refusal as refusal:
            problems.append((prop, refusal))
    return PsetImpacts(list(sums.values()), problems)


def _not_within_others(pset: Pset) -> Iterator[Prop]:
    """Yield the values that are no component of another. A tool may give a product both a total and its parts."""
    values = [prop for prop in pset.props if prop.ifc_class == APPLIED_VALUE]
    components = {each for prop in values for each in prop.at(4) or () if each != prop.at(3)}
    return (prop for prop in values if prop.at(3) not in components)
