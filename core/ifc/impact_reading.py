"""A subject's impacts from its sheets: ours, the standard's, IFC2X3's entities and COBie's replacement cost."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..method import keys
from ..method.distribution import certain
from ..method.errors import Refusal
from ..method.impacts import (
    COST,
    INDICATORS,
    REPLACEMENT,
    STAGE_OF_PHASE,
    Impact,
    Per,
    Stage,
    Timing,
    in_order,
    parse_per,
    parse_phase,
)
from ..method.inventory import Kind
from ..method.notation import squash
from ..method.values import Doubt, Value
from .fields import FIELDS
from .impact_kinds import Amount, Impacts, check_timing, in_own_unit
from .kinds import Dialect, Placeholder, ValueKind
from .layout import DETAIL, Layout, refine, source_and_reason
from .number_kinds import Life
from .sheets import (
    APPLIED_VALUE,
    FOREIGN_IMPACT,
    IMPACT_INDICATORS,
    IMPACT_VALUES,
    NATIVE_IMPACT,
    OWN_IMPACTS,
    Prop,
    Sheet,
)
from .skipping import skipped

PHASE, BASIS, ACTIVITY = "LifeCyclePhase", "ImpactBasis", "Description"
TIMES = ("LeadInTime", "Duration", "LeadOutTime")
FRAME_NAMES = frozenset(map(squash, (PHASE, BASIS, ACTIVITY, *TIMES)))
TIME = Life(is_limited=False)

_IN_VALUES = {squash(name): name for name in INDICATORS}
PER_UNIT_NAMES = {squash(f"{name}PerUnit"): name for name in INDICATORS}
INDICATOR_SET_NAMES = frozenset(map(squash, (PHASE, "Unit", "IndicatorsUnit", "FunctionalUnitReference")))
_COBIE_NAMES = frozenset(map(squash, FIELDS[keys.FOREIGN_IMPACTS].spellings))


class Found(NamedTuple):
    impacts: list[Impact]
    problems: list[tuple[Prop | Sheet, object]]  # what was skipped, and why
    is_skipped: bool = False  # its phase, basis or times cannot be read, so none of it can


def is_impact_home(sheet_name: str) -> bool:
    """Whether the impacts in a sheet are ours to change."""
    return sheet_name == IMPACT_VALUES or sheet_name.startswith((OWN_IMPACTS, NATIVE_IMPACT))


def may_hold_impacts(sheet_name: str, property_names: Iterable[str]) -> bool:
    """The names are squashed."""
    is_foreign = sheet_name in (FOREIGN_IMPACT, IMPACT_INDICATORS) or not _COBIE_NAMES.isdisjoint(property_names)
    return is_foreign or is_impact_home(sheet_name)


def default_basis(kind: Kind) -> Per:
    """ISO 15686-4 clause 5.2: a count, but for a material a volume."""
    return Per.VOLUME if kind is Kind.MATERIAL else Per.ITEM


def read_impacts(sheets: Sequence[Sheet], kind: Kind, layout: Layout, values: dict[str, Value]) -> list[Doubt]:
    """Adds a subject's impacts to its values."""
    doubts = []
    trees = [sheet for sheet in sheets if sheet.name == FOREIGN_IMPACT]
    joined = [Sheet(FOREIGN_IMPACT, tuple(prop for sheet in trees for prop in sheet.props))] if trees else []
    others = [sheet for sheet in sheets if sheet.name != FOREIGN_IMPACT]
    # Of two statements of one impact the first counts, and our own sets come before the standard one.
    for sheet in (*sorted(others, key=lambda each: each.name == IMPACT_VALUES), *joined):
        name, is_home = layout.set_name(sheet.name), is_impact_home(sheet.name)
        impacts, problems, _ = read_sheet(sheet, kind, layout.dialect)
        doubts += [skipped(keys.IMPACTS, what, name, cause) for what, cause in problems]
        if impacts:
            key = keys.IMPACTS if is_home else keys.FOREIGN_IMPACTS
            impacts = impacts if is_home else [replace(each, source=each.source or name) for each in impacts]
            value = values.get(key) or Value((), stored_in=name, foreign=not is_home, stamp=sheet.stamp)
            values[key] = replace(value, content=in_order([*impacts, *value.content]))
    return doubts


def read_sheet(sheet: Sheet, kind: Kind, dialect: Dialect) -> Found:
    if sheet.name == FOREIGN_IMPACT or sheet.name.startswith(NATIVE_IMPACT):
        return _in_entities(sheet)
    props = {squash(prop.name): prop for prop in sheet.props}
    try:
        if is_impact_home(sheet.name):
            return _amounts(sheet, props, _IN_VALUES, _frame(props, kind, dialect), dialect)
        if sheet.name == IMPACT_INDICATORS and not PER_UNIT_NAMES.keys().isdisjoint(props):
            return _per_unit(sheet, props, kind, dialect)
    except (Refusal, OverflowError) as refusal:
        return Found([], [(sheet, str(refusal))], is_skipped=True)
    frame = Impact(COST, certain(0), REPLACEMENT)
    return _amounts(sheet, props, dict.fromkeys(_COBIE_NAMES, COST), frame, dialect)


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
    """What the amounts of one set have in common."""
    basis, phase = _text(props, BASIS, dialect), parse_phase(_text(props, PHASE, dialect))
    frame = Impact(COST, certain(0), phase, parse_per(basis) if basis else default_basis(kind))
    if frame.stage is not Stage.USE:
        return frame
    timing = Timing(*(_years(props, name, dialect) for name in TIMES))
    check_timing(timing)
    named = props.get(squash(ACTIVITY))
    activity = str(named.plain or "").strip()[:200].strip() if named else ""
    return replace(frame, activity=activity if squash(activity) else "", timing=timing)


def _per_unit(sheet: Sheet, props: dict[str, Prop], kind: Kind, dialect: Dialect) -> Found:
    basis = _text(props, "IndicatorsUnit", dialect) or _text(props, "Unit", dialect)
    phase, source = parse_phase(_text(props, PHASE, dialect)), _text(props, "FunctionalUnitReference", dialect)
    frame = Impact(COST, certain(0), phase, parse_per(basis) if basis else default_basis(kind), source)
    found = _amounts(sheet, props, PER_UNIT_NAMES, frame, dialect)
    # IFC defines this set's values as yearly shares over its ExpectedServiceLife.
    years = _years(props, "ExpectedServiceLife", dialect)
    if not years or STAGE_OF_PHASE[phase] is Stage.USE:
        return found
    origin = f"{source or IMPACT_INDICATORS}, its yearly value × {years:g} years"
    return found._replace(
        impacts=[replace(each, amount=in_own_unit(each.amount, years), source=origin) for each in found.impacts]
    )


def _amounts(sheet: Sheet, props: dict[str, Prop], names: dict[str, str], frame: Impact, dialect: Dialect) -> Found:
    found = Found([], [])
    for key, prop in props.items():
        if (indicator := names.get(key)) is None:
            continue
        try:
            amount = Amount(indicator).decode(prop, {}, dialect)
            if amount and (detail := props.get(key + squash(DETAIL))):
                amount = refine(amount, Amount(indicator).decode(detail, {}, dialect) or amount)
            # Exporters fill a set with zeros, so only in a set of our own is one meant.
            if amount is None or (amount == certain(0) and not sheet.name.startswith(OWN_IMPACTS)):
                continue
            source = source_and_reason(prop.description)[0] or frame.source
            impact = replace(frame, indicator=indicator, amount=amount, source=source)
            Impacts().check_record(impact)
            found.impacts.append(impact)
        except Placeholder:
            continue
        except (Refusal, OverflowError) as refusal:
            found.problems.append((prop, refusal))
    return found


def _in_entities(sheet: Sheet) -> Found:
    """Values of one kind add up."""
    sums: dict[object, Impact] = {}
    problems: list[tuple[Prop | Sheet, object]] = []
    for prop in _not_within_others(sheet):
        amount, phase, per = map(prop.at, range(3))
        try:
            if isinstance(amount, str):
                raise Refusal(amount)
            impact = Impact(prop.name, certain(amount), phase, Per(per), source_and_reason(prop.description)[0])
            if earlier := sums.get(impact.identity):
                if earlier.per != impact.per:
                    raise Refusal(f"it is per {impact.per}, and another of its phase is per {earlier.per}")
                impact = replace(earlier, amount=certain(earlier.amount.likely + amount))
            Impacts().check_record(impact)
            sums[impact.identity] = impact
        except Refusal as refusal:
            problems.append((prop, refusal))
    return Found(list(sums.values()), problems)


def _not_within_others(sheet: Sheet) -> Iterator[Prop]:
    """A tool may associate both a total and its components with a product."""
    values = [prop for prop in sheet.props if prop.ifc_class == APPLIED_VALUE]
    components = {each for prop in values for each in prop.at(4) or () if each != prop.at(3)}
    return (prop for prop in values if prop.at(3) not in components)
