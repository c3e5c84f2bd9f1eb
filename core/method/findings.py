"""The checks: what fails too soon, what is buried behind something that lasts longer, and what is not known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from functools import cache
from typing import NamedTuple
from zlib import crc32

from .acceptances import acceptances, accepted_key
from .assessment import Assessment, Result
from .cautions import element_cautions, subject_cautions
from .condition_checks import fast_declines, reached_triggers
from .estimate import Component, Estimate
from .inventory import Inventory
from .targets import find_target
from .values import Doubt
from .years import calendar_year, year_of, years_text


class FindingKind(StrEnum):
    SHORT_LIFE = "short-life"
    TRAPPED_LAYER = "trapped-layer"
    EMBEDDED = "embedded"
    OVERDUE = "overdue"
    REPLACEMENT_TRIGGER = "replacement-trigger"
    MAINTENANCE_TRIGGER = "maintenance-trigger"
    FAST_DECLINE = "fast-decline"
    NO_DATA = "no-data"
    DOUBTFUL_DATA = "doubtful-data"


def kind_title(kind: str) -> str:
    return kind.replace("-", " ").capitalize()


class Finding(NamedTuple):
    kind: FindingKind
    subject_id: int
    message: str
    years_at_stake: float = 0.0
    figures: str = ""  # what an acceptance is tied to. Stored, so never respelt
    note: str | None = None  # set once it is accepted

    @property
    def fingerprint(self) -> str:
        return f"{self.kind}: {self.figures}"


class Holder(NamedTuple):
    """An element whose solid holds another. It may be in another model of the building."""

    assessment: Assessment
    element_id: int


class FindingGroup(NamedTuple):
    """The same thing said of like elements."""

    label: str
    findings: tuple[Finding, ...]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def subject_ids(self) -> list[int]:
        return [finding.subject_id for finding in self.findings]

    @property
    def years_at_stake(self) -> float:
        return sum(finding.years_at_stake for finding in self.findings)

    @property
    def rank(self) -> tuple[bool, float, int, str]:
        """Open before accepted, and most years at stake first."""
        return self.first.note is not None, -self.years_at_stake, -len(self.findings), self.label

    @property
    def key(self) -> str:
        """Names the group for as long as it says the same."""
        return f"{crc32(ascii((self.label, self.first.kind.value, self.first.message, self.first.note)).encode()):08x}"


def find_findings(assessment: Assessment, embedded: Mapping[int, Holder] | None = None) -> list[Finding]:
    """Every finding, accepted or not. `embedded` maps an element to the one whose solid holds it."""
    inventory, trapped = assessment.inventory, cache(_trapped_layers)
    checked = {id_: result for id_, result in assessment.results.items() if is_checked(inventory, id_)}
    wholes = {element.assembly_id for element in inventory.elements.values()}
    findings = []
    for id_, result in checked.items():
        if result.estimated_life is not None:
            findings += [*_short_life(inventory, id_, result), *_overdue(assessment, id_, result)]
            findings += [finding._replace(subject_id=id_) for finding in trapped(result.estimate)]
            findings += _unknown_layers(id_, result.estimate)
        elif id_ not in wholes:  # its parts speak for it
            findings.append(Finding(FindingKind.NO_DATA, id_, "It has no reference life.", figures="life"))
        if result.condition:
            findings += _by_condition(inventory, id_, result)
        findings += _doubtful(id_, element_cautions(assessment, id_))
    findings = _without_echoes(inventory, findings)
    for inner, host in (embedded or {}).items():
        if inner in checked and host.element_id in host.assessment.results:
            findings += _embedded(assessment, inner, host)
    for id_ in sorted({*inventory.values, *inventory.doubts, *inventory.flaws}):
        if id_ in checked or id_ not in inventory.elements:
            findings += _doubtful(id_, subject_cautions(inventory, id_))
    return [_with_note(inventory, each) for each in findings]


def group_findings(inventory: Inventory, findings: list[Finding]) -> list[FindingGroup]:
    """One group for each thing that is wrong with a type, in the order of their rank."""
    grouped: dict[tuple[object, ...], list[Finding]] = defaultdict(list)
    for finding in findings:
        # One exporter's habit is one finding, however many types it touches.
        label = "" if finding.kind is FindingKind.DOUBTFUL_DATA else inventory.group_label(finding.subject_id)
        grouped[label, finding.kind, finding.message, finding.note].append(finding)
    groups = []
    for members in grouped.values():
        labels = {inventory.group_label(finding.subject_id) for finding in members}
        groups.append(FindingGroup(labels.pop() if len(labels) == 1 else f"{len(labels)} types", tuple(members)))
    return sorted(groups, key=lambda group: group.rank)


def _doubtful(subject_id: int, doubts: Iterable[Doubt]) -> list[Finding]:
    return [Finding(FindingKind.DOUBTFUL_DATA, subject_id, each.message, figures=each.figures) for each in doubts]


def _with_note(inventory: Inventory, finding: Finding) -> Finding:
    notes = acceptances(inventory, finding.subject_id)
    return finding._replace(note=notes.get(accepted_key(notes, finding.fingerprint))) if notes else finding


def is_checked(inventory: Inventory, element_id: int) -> bool:
    return inventory.status(element_id) not in ("DEMOLISH", "TEMPORARY")


def _without_echoes(inventory: Inventory, findings: list[Finding]) -> list[Finding]:
    """An assembly is not listed for a shortfall that one of its parts already shows in full."""
    shown: dict[tuple[FindingKind, int], float] = defaultdict(float)
    for each in findings:
        if each.kind in (FindingKind.SHORT_LIFE, FindingKind.OVERDUE):
            for whole in inventory.assemblies(inventory.elements[each.subject_id]):
                shown[each.kind, whole] = max(shown[each.kind, whole], each.years_at_stake)
    return [each for each in findings if each.years_at_stake > shown.get((each.kind, each.subject_id), -1)]


def _short_life(inventory: Inventory, element_id: int, result: Result) -> Iterator[Finding]:
    target = find_target(inventory, element_id, result.estimate)
    if target and target.margin is not None and target.margin < 0:
        several = len(result.estimate.solids) > 1 and target.component.layer
        what = f"Its {several.name}" if several else "It"
        lasts = f"is {target.confidence * 100:g}% sure to last only" if target.confidence else "lasts"
        message = (
            f"{what} {lasts} {years_text(target.years + target.margin)}: {years_text(-target.margin)} short of the"
            f" {_hyphenated(target.years)} design life of {target.of}."
        )
        yield Finding(
            FindingKind.SHORT_LIFE, element_id, message, -target.margin, f"{target.years:g} {target.margin:.1f}"
        )


def _overdue(assessment: Assessment, element_id: int, result: Result) -> Iterator[Finding]:
    if result.residual_life is None:
        yield from _overdue_layer(assessment, element_id, result)
    if result.residual_life is None or result.residual_life >= 0:
        return
    due = calendar_year(year_of(assessment.as_of) + result.residual_life)
    if result.condition and result.is_by_condition:
        latest = result.condition.tracks[0].latest
        seen = f"{latest.criterion.name} was {latest.criterion.figure} on {latest.day}"
        message = f"By its condition it was due for replacement in {due}: {seen}."
        yield Finding(FindingKind.OVERDUE, element_id, message, -result.residual_life, f"{due} {latest.day}")
    elif result.estimated_life and result.installation:
        start = f"{'assumed ' if result.installation.is_assumed else ''}installation in {result.installation.day.year}"
        message = f"It was due for replacement in {due}, {years_text(result.estimated_life)} after its {start}."
        yield Finding(FindingKind.OVERDUE, element_id, message, -result.residual_life, f"{due}")


def _overdue_layer(assessment: Assessment, element_id: int, result: Result) -> Iterator[Finding]:
    """An old building does not date its paint, but it does date a layer that lasts longer."""
    solids = result.estimate.solids
    ends = [
        (end, each.layer.name) for each in solids if each.layer and (end := assessment.first_end_of_life(result, each))
    ]
    if not ends:
        return
    first_end, name = min(ends)
    if (late := year_of(assessment.as_of) - first_end) > 0:
        due = calendar_year(first_end)
        message = f"Its {name} was due for replacement in {due}, if it is as old as the building."
        yield Finding(FindingKind.OVERDUE, element_id, message, round(late, 9), f"{due}")


def _by_condition(inventory: Inventory, element_id: int, result: Result) -> Iterator[Finding]:
    for point, level, is_replacement in reached_triggers(inventory, element_id, result):
        kind = FindingKind.REPLACEMENT_TRIGGER if is_replacement else FindingKind.MAINTENANCE_TRIGGER
        message = (
            f"{level.name} was {point.criterion.figure} on {point.day}, which reaches its"
            f" {'replacement' if is_replacement else 'maintenance'} level of {level.figure}."
        )
        figures = f"{level.name} {point.day} {point.criterion.value}"
        yield Finding(kind, element_id, message, figures=figures)
    for track, times in fast_declines(result):
        life = result.estimated_life or 0.0
        message = (
            f"{track.name} fell {times:.1f} times as fast as a {_hyphenated(life)} life allows,"
            f" from {track.points[0].day} to {track.latest.day}."
        )
        lost, figures = track.latest.share * life * (1 - 1 / times), f"{track.name} {track.latest.day} {times:.1f}"
        yield Finding(FindingKind.FAST_DECLINE, element_id, message, lost, figures)


def _trapped_layers(estimate: Estimate) -> list[Finding]:
    layers = [each for each in estimate.components if each.estimated_life] if estimate.is_layered else []
    findings: dict[str, Finding] = {}
    for index in range(1, len(layers) - 1):
        # It is reached through the side that has less to lose.
        cover = min(max(layers[:index], key=_life), max(layers[index + 1 :], key=_life), key=_life)
        if (lost := round(_life(cover) - _life(layers[index]), 9)) > 0:
            buried, front = (each.layer.name if each.layer else "" for each in (layers[index], cover))
            message = (
                f"The {_hyphenated(_life(layers[index]))} {buried} sits behind {_hyphenated(_life(cover))} {front}:"
                f" {years_text(lost)} of {front} {'is' if years_text(lost).startswith('1 ') else 'are'} lost."
            )
            figures = f"{index + 1} {_life(layers[index]):.1f} {_life(cover):.1f}"
            findings.setdefault(message, Finding(FindingKind.TRAPPED_LAYER, 0, message, lost, figures))
    return list(findings.values())


def _unknown_layers(element_id: int, estimate: Estimate) -> Iterator[Finding]:
    """The shortest layer speaks for the element, so one with no life could be hiding a shorter answer."""
    names = dict.fromkeys(each.layer.name for each in estimate.solids if each.layer and each.life is None)
    if names:
        yield Finding(
            FindingKind.NO_DATA,
            element_id,
            f"No reference life for {', '.join(names)}, so its estimate leaves that out.",
            figures=f"layers {len(names)}",
        )


def _embedded(assessment: Assessment, inner: int, host: Holder) -> Iterator[Finding]:
    life = assessment.results[inner].estimated_life
    host_life = host.assessment.results[host.element_id].estimate.core.estimated_life
    host_name = host.assessment.inventory.group_label(host.element_id)
    if life and host_life and host_life > life:
        message = (
            f"It lasts {years_text(life)} but lies inside the {_hyphenated(host_life)}"
            f" {host_name}, which must be opened {years_text(host_life - life)} early."
        )
        yield Finding(FindingKind.EMBEDDED, inner, message, host_life - life, f"{life:.1f} {host_life:.1f}")


def _life(component: Component) -> float:
    return component.estimated_life or 0.0


def _hyphenated(years: float) -> str:
    return years_text(years).removesuffix("s").replace(" ", "-")
