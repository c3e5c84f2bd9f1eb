"""The checks: what fails too soon, what is buried behind something that lasts longer, and what is not known."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from ...support.messages import Message
from ..inputs.acceptances import acceptances, accepted_key
from ..inputs.history import Remedy
from ..inputs.inventory import Inventory
from ..inputs.roles import Role
from ..inputs.values import Doubt
from ..lives.assessment import Assessment
from ..lives.condition import stated_end
from ..lives.design_lives import building_life, find_design_life
from ..lives.estimate import Estimate, Part
from ..lives.results import PartResult, Result
from ..lives.trapping import find_traps
from ..numbers.years import calendar_year
from .condition_checks import fast_declines, reached_triggers
from .doubts import element_doubts, subject_doubts
from .finding import Finding, FindingKind, Shortfall

_message = lru_cache(maxsize=4096)(Message)  # like elements have like findings


class Enclosure(NamedTuple):
    """An element whose solid holds another. It may be in another model of the building."""

    assessment: Assessment
    element_id: int


def find_findings(assessment: Assessment, embedded: Mapping[int, Enclosure] | None = None) -> list[Finding]:
    """Return every finding, accepted or not. `embedded` maps an element to its enclosure."""
    inventory, trapped, checked = assessment.inventory, cache(_trapped_layers), assessment.in_scope
    assembly_ids = {element.assembly_id for element in inventory.elements.values()}
    horizon = life.likely if (life := building_life(inventory)) else math.inf
    findings = []
    for id_, result in checked.items():
        if result.estimated_life is not None:
            findings += [*_short_life(inventory, id_, result), *_past_its_life(id_, result)]
            findings += [finding._replace(subject_id=id_) for finding in trapped(result.estimate, horizon)]
            findings += _unknown_layers(id_, result.estimate)
        elif id_ not in assembly_ids:  # its pieces speak for it
            findings.append(Finding(FindingKind.NO_DATA, id_, _message("no-reference-life"), accepted_as="life"))
        if result.condition:
            findings += dict.fromkeys(each for part in result.parts for each in _by_condition(inventory, id_, part))
        findings += _doubtful(id_, element_doubts(assessment, id_))
    findings = _without_assembly_repeats(inventory, findings)
    for inner, outer in (embedded or {}).items():
        if inner in checked and outer.element_id in outer.assessment.in_scope:
            findings += _embedded(assessment, inner, outer)
    for id_ in sorted({*inventory.values, *inventory.doubts, *inventory.flaws}):
        if id_ in checked or id_ not in inventory.elements:
            findings += _doubtful(id_, subject_doubts(inventory, id_))
    return [_with_note(inventory, each) for each in findings]


def _doubtful(subject_id: int, doubts: Iterable[Doubt]) -> list[Finding]:
    kind = FindingKind.DOUBTFUL_DATA
    return [Finding(kind, subject_id, doubt.message, accepted_as=doubt.accepted_as) for doubt in doubts]


def _with_note(inventory: Inventory, finding: Finding) -> Finding:
    notes = acceptances(inventory, finding.subject_id)
    return finding._replace(note=notes.get(accepted_key(notes, finding.fingerprint))) if notes else finding


def _without_assembly_repeats(inventory: Inventory, findings: list[Finding]) -> list[Finding]:
    """Drop an assembly's finding of a shortfall that one of its pieces already shows in full."""
    shown: dict[tuple[FindingKind, int], float] = defaultdict(float)
    for each in findings:
        if each.kind in (FindingKind.SHORT_LIFE, FindingKind.OVERDUE, FindingKind.DUE_UNLESS_REPLACED):
            for assembly_id in inventory.assemblies(inventory.elements[each.subject_id]):
                shown[each.kind, assembly_id] = max(shown[each.kind, assembly_id], each.years_at_stake)
    return [each for each in findings if each.years_at_stake > shown.get((each.kind, each.subject_id), -1)]


def _short_life(inventory: Inventory, element_id: int, result: Result) -> Iterator[Finding]:
    design = find_design_life(inventory, element_id, result.estimate)
    if design and design.margin is not None and design.margin < 0:
        layer = design.part.layer if len(result.estimate.solids) > 1 else None
        codes = ("short-life", "short-layer-life", "unsure-life", "unsure-layer-life")
        message = _message(
            codes[bool(layer) + 2 * bool(design.confidence)],
            layer=layer and layer.name,
            percent=design.confidence and round(design.confidence * 100, 9),
            life=round(design.years + design.margin, 9),
            short_by=-design.margin,
            design_life=design.years,
            of=_message(design.of),
        )
        if not design.part.is_reachable:
            message = _message("unreachable", shortfall=message)
        figures = f"{design.years:g} {design.margin:.1f}"
        shortfall = _shortfall(design.part, design.years + design.margin, design.years)
        yield Finding(FindingKind.SHORT_LIFE, element_id, message, -design.margin, figures, None, shortfall)


def _shortfall(part: Part, life: float, target: float) -> Shortfall:
    reference = part.life.number.likely if part.life else life
    return Shortfall(part, math.ceil(round(reference * target / life, 6)) if life > 0 else target)


def _past_its_life(element_id: int, result: Result) -> Iterator[Finding]:
    """Find the part that is longest overdue, and the first that is due only if it is as old as the building."""
    late = [each for each in result.parts if each.is_overdue and each.part.is_reachable]
    late = sorted(
        (each for each in late if each.part in result.estimate.lasting), key=lambda each: each.residual_life or 0
    )
    for is_assumed in (False, True):
        first = next((each for each in late if each.is_assumed is is_assumed), None)
        if first and first.due:
            yield _late_finding(element_id, first, calendar_year(first.due), len(result.estimate.solids) > 1)


def _late_finding(element_id: int, result: PartResult, due: int, is_layer: bool) -> Finding:
    years, life = -(result.residual_life or 0), result.part.estimated_life
    if result.condition and result.is_by_condition:
        latest = result.condition.tracks[0].latest
        score = latest.criterion
        message = _message("overdue-by-condition", year=due, criterion=score.name, value=score.figure, day=latest.day)
        if result.condition.visit and stated_end(result.condition.visit) is not None:
            message = _message("overdue-by-verdict", year=due, day=result.condition.visit.day)
        return Finding(FindingKind.OVERDUE, element_id, message, years, f"{due} {latest.day}")
    layer = result.part.layer.name if result.part.layer and is_layer else None
    figures = {
        "year": due,
        "life": life,
        "installed": result.installation and result.installation.day.year,
        "layer": layer,
    }
    if not (result.is_assumed or result.part.is_enduring):
        message = _message("layer-overdue-by-age" if layer else "overdue-by-age", **figures)
        return Finding(FindingKind.OVERDUE, element_id, message, years, f"{due}")
    code = "due-unless-replaced" if not layer else "layer-due-unless-replaced"
    message = _message("structure-to-survey" if result.part.role is Role.STRUCTURE else code, **figures)
    if result.part.is_enduring:
        message = _message("past-shipped-life", **figures)
    return Finding(FindingKind.DUE_UNLESS_REPLACED, element_id, message, accepted_as=f"{due}")


def _by_condition(inventory: Inventory, element_id: int, result: PartResult) -> Iterator[Finding]:
    if (visit := result.condition and result.condition.visit) and visit.verdict.remedy is Remedy.REPAIR:
        message = _message("repair-asked-for", day=visit.day, year=visit.verdict.act_in or visit.day.year)
        yield Finding(FindingKind.MAINTENANCE_TRIGGER, element_id, message, accepted_as=f"repair {visit.day}")
    for point, level, is_replacement in reached_triggers(inventory, element_id, result):
        kind = FindingKind.REPLACEMENT_TRIGGER if is_replacement else FindingKind.MAINTENANCE_TRIGGER
        code = "replacement-level" if is_replacement else "maintenance-level"
        message = _message(code, criterion=level.name, value=point.criterion.figure, day=point.day, level=level.figure)
        yield Finding(kind, element_id, message, accepted_as=f"{level.name} {point.day} {point.criterion.value}")
    for track, times in fast_declines(result):
        life, first, last = result.part.estimated_life or 0.0, track.points[0].day, track.latest.day
        message = _message("fast-decline", criterion=track.name, times=times, life=life, first=first, last=last)
        lost = track.latest.share * life * (1 - 1 / times)
        yield Finding(FindingKind.FAST_DECLINE, element_id, message, lost, f"{track.name} {last} {times:.1f}")


def _trapped_layers(estimate: Estimate, horizon: float) -> list[Finding]:
    """A layer that lasts as long as the building is meant to, its `horizon`, never has to be reached."""
    # An acceptance counts the layers as the model or the user orders them, whichever way their names turn them.
    in_order = [each for each in estimate.parts[:: -1 if estimate.is_turned else 1] if each.estimated_life]
    findings: dict[str, Finding] = {}
    for part, _, cover in sorted(find_traps(estimate), key=lambda trap: in_order.index(trap.part)):
        life, cover_life = part.estimated_life or 0, cover.estimated_life or 0
        buried, front = (each.layer.name if each.layer else "" for each in (part, cover))
        lost = round(cover_life - life, 9)
        code = "trapped-layer-one" if round(lost, 1) == 1 else "trapped-layer"
        message = Message(code, layer=buried, life=life, cover=front, cover_life=cover_life, lost=lost)
        figures = f"{in_order.index(part) + 1} {life:.1f} {cover_life:.1f}"
        if life < horizon:
            shortfall = _shortfall(part, life, min(cover_life, horizon))
            findings.setdefault(message, Finding(FindingKind.TRAPPED_LAYER, 0, message, lost, figures, None, shortfall))
    return list(findings.values())


def _unknown_layers(element_id: int, estimate: Estimate) -> Iterator[Finding]:
    """Find layers with no life. The shortest layer speaks for the element, and one of these could be shorter."""
    names = dict.fromkeys(each.layer.name for each in estimate.lasting if each.layer and each.life is None)
    if names:
        message = _message("layers-without-life", layers=", ".join(names))
        with_decoration = {each.layer.name for each in estimate.solids if each.layer and each.life is None}
        yield Finding(FindingKind.NO_DATA, element_id, message, accepted_as=f"layers {len(with_decoration)}")


def _embedded(assessment: Assessment, inner: int, outer: Enclosure) -> Iterator[Finding]:
    life = assessment.results[inner].estimated_life
    outer_life = outer.assessment.results[outer.element_id].estimate.longest_life
    outer_name = outer.assessment.inventory.group_label(outer.element_id)
    if life and outer_life and outer_life > life:
        early = round(outer_life - life, 9)
        message = _message("embedded", life=life, enclosure=outer_name, enclosure_life=outer_life, early=early)
        shortfall = _shortfall(assessment.results[inner].estimate.shortest, life, outer_life)
        yield Finding(FindingKind.EMBEDDED, inner, message, early, f"{life:.1f} {outer_life:.1f}", None, shortfall)
