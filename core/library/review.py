"""The review of a model's matches: what each type or material was given, how sure that is, and what is left."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from ..method.inputs import keys
from ..method.inputs.impacts import Per
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import Identity
from ..method.inputs.values import Value
from ..method.lives.assessment import Assessment
from ..method.plan.quantities import NoQuantities, Quantities
from ..support.messages import Message
from .catalogue import shipped_libraries
from .life_gaps import LifeGaps, without_lives
from .proposals import Proposal, propose
from .records import Library, Match

CHECKED = "Checked in the review of matches"  # stored as the life's reason, so its spelling never changes
_DOUBT_OF_THE_KNOWN = 0.05  # soil has no row, and there is little to decide about that
_NUMBERS = re.compile(r"[\d\W_]+")


class MatchVerdict(StrEnum):
    HIGH = "High"
    MEDIUM = "Medium"
    LOW = "Low"
    DIFFERS = "Differs"  # it has a row other than the one that is now proposed
    NO_MATCH = "No match"
    CHECKED = "Checked"  # a person confirmed or chose the row, or typed the life


class Reviewed(NamedTuple):
    """A type, a material or a group of like elements, with the life that it holds."""

    key: str  # stable for one model
    label: str
    subject_ids: tuple[int, ...]
    element_ids: tuple[int, ...]
    life: Value | None
    verdict: MatchVerdict
    because: str
    matches: tuple[Match, ...] = ()  # what the libraries propose, best first
    area: float = 0.0  # m², of those of its elements that could be measured

    @property
    def is_checked(self) -> bool:
        return self.verdict is MatchVerdict.CHECKED

    @property
    def is_doubtful(self) -> bool:
        return self.verdict not in (MatchVerdict.HIGH, MatchVerdict.CHECKED)

    @property
    def confidence(self) -> float | None:
        return (
            self.matches[0].confidence
            if self.verdict in (MatchVerdict.HIGH, MatchVerdict.MEDIUM, MatchVerdict.LOW)
            else None
        )


def review_matches(
    assessment: Assessment, libraries: Iterable[Library], quantities: Quantities | None = None
) -> list[Reviewed]:
    """List the matches, those that are doubtful and large first. What a fill could still give a life is left out.

    >>> review_matches(assess(inventory), shipped_libraries(), Takeoff(model, inventory))
    """
    inventory = assessment.inventory
    libraries = list(libraries)
    proposals = propose(without_lives(inventory), libraries)
    sources = {row.source for library in (*libraries, *shipped_libraries()) for row in library.rows}
    held = (*proposals, *_held_elsewhere(inventory, proposals))
    listed = [each for proposal in held for each in _with_lives(inventory, proposal, sources)]
    listed = _merged([*listed, *_unmatched(assessment, proposals)])
    wholes = {element.assembly_id for element in inventory.elements.values()}  # their pieces have their area
    areas = (quantities or NoQuantities()).measure(Per.AREA, {id_ for each in listed for id_ in each.element_ids})
    return sorted((each._replace(area=_area(each, areas, wholes)) for each in listed), key=_rank)


def _merged(listed: list[Reviewed]) -> list[Reviewed]:
    """Give one line to the types that differ only in their numbers, as the sizes of one door do."""
    alike: dict[tuple[object, ...], list[Reviewed]] = defaultdict(list)
    for each in listed:
        life = each.life and (each.life.content, each.life.source)
        words = _NUMBERS.sub("", each.label)
        # Nothing says that two unknown things are one, unless they have only a number for a name.
        alike[each.label if words and not life else words, life, each.verdict, each.because].append(each)
    return [
        first._replace(
            label=Message("and-like-it", label=first.label, count=len(others)) if others else first.label,
            subject_ids=tuple(id_ for each in (first, *others) for id_ in each.subject_ids),
            element_ids=tuple(dict.fromkeys(id_ for each in (first, *others) for id_ in each.element_ids)),
        )
        for first, *others in alike.values()
    ]


def _area(reviewed: Reviewed, areas: Mapping[int, float], wholes: set[int | None]) -> float:
    pieces = [id_ for id_ in reviewed.element_ids if id_ not in wholes] or reviewed.element_ids
    return sum(areas.get(id_, 0) for id_ in pieces)


def _rank(reviewed: Reviewed) -> tuple[bool, bool, float, str]:
    doubt = 1 - (reviewed.confidence or 0) if reviewed.is_doubtful else 1
    if isinstance(reviewed.because, Message) and reviewed.because.code == "no-row-for":
        doubt = _DOUBT_OF_THE_KNOWN
    size = reviewed.area or len(reviewed.element_ids)
    return reviewed.is_checked, not reviewed.is_doubtful, -doubt * size, reviewed.label


def _with_lives(inventory: Inventory, proposal: Proposal, sources: set[str]) -> Iterator[Reviewed]:
    """Yield a line for each life that the proposal's subjects hold. Another tool's lives are not ours to review."""
    holders: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for id_ in proposal.subject_ids:
        if (life := inventory.stated(id_).get(keys.REFERENCE_LIFE)) and not life.foreign:
            holders[life.content, life.source, life.reason].append(id_)
    for ids in holders.values():
        life, held = inventory.stated(ids[0])[keys.REFERENCE_LIFE], set(ids)
        reached = proposal.element_ids
        if len(ids) < len(proposal.subject_ids):
            reached = tuple(id_ for id_ in reached if not held.isdisjoint(inventory.lineage(id_)))
        if reached:
            verdict = _verdict(life, proposal.matches, sources)
            yield Reviewed(f"{ids[0]}", proposal.label, tuple(ids), reached, life, *verdict, proposal.matches)


def _held_elsewhere(inventory: Inventory, proposals: list[Proposal]) -> Iterator[Proposal]:
    """Yield the holders of a life to which no fill would give one, each with what is proposed for its elements."""
    holders = {id_ for id_, stated in inventory.values.items() if keys.REFERENCE_LIFE in stated}
    holders -= {id_ for each in proposals for id_ in each.subject_ids}
    users: dict[int, list[int]] = defaultdict(list)
    for id_, element in inventory.elements.items() if holders else ():
        own = next((each for each in inventory.lineage(id_) if keys.REFERENCE_LIFE in inventory.stated(each)), None)
        for holder_id in holders & ({own} if own else {each.material_id for each in element.build_up.layers}):
            users[holder_id].append(id_)
    proposed = {id_: each.matches for each in proposals if each.kind is not Kind.MATERIAL for id_ in each.element_ids}
    for id_, element_ids in users.items():
        is_material = inventory.subjects[id_].kind is Kind.MATERIAL
        label = f"{inventory.subjects[id_].label} (material)" if is_material else inventory.group_label(element_ids[0])
        yield Proposal("", label, (id_,), tuple(element_ids), () if is_material else proposed.get(element_ids[0], ()))


def _verdict(life: Value, matches: tuple[Match, ...], sources: set[str]) -> tuple[MatchVerdict, str]:
    if life.reason or life.source not in sources:
        return MatchVerdict.CHECKED, life.reason
    if not matches:
        return MatchVerdict.DIFFERS, Message("match-moved")
    if (life.source, life.content) == ((best := matches[0]).row.source, best.row.life):
        return MatchVerdict(best.level), best.because
    return MatchVerdict.DIFFERS, Message("match-differs", row=best.row.source, because=best.because)


def _unmatched(assessment: Assessment, proposals: list[Proposal]) -> Iterator[Reviewed]:
    """Yield the elements, and the layers of the others, for which no library has anything."""
    inventory, gaps = assessment.inventory, LifeGaps(assessment.inventory)
    passed_over = {id_ for each in proposals for id_ in (*each.subject_ids, *each.element_ids)}
    passed_over |= {element.assembly_id or 0 for element in inventory.elements.values()}
    groups: dict[tuple[str, Identity], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for id_, result in assessment.in_scope.items():
        element = inventory.elements[id_]
        if result.estimated_life is None and id_ not in passed_over:
            holder_id = element.type_id if element.type_id and gaps.is_free(element.type_id) else id_
            groups[inventory.group_label(id_), element.identity][holder_id].append(id_)
        for part in result.estimate.solids if result.estimated_life else ():
            if (
                part.life is None
                and (layer := part.layer)
                and layer.material_id
                and layer.material_id not in passed_over
            ):
                groups[f"{layer.name} (material)", layer.identity][layer.material_id].append(id_)
    for (label, identity), by_holder in groups.items():
        element_ids = tuple(dict.fromkeys(id_ for ids in by_holder.values() for id_ in ids))
        is_known = identity.thing not in ("", "piece")
        because = Message("no-row-for", thing=identity.thing) if is_known else Message("not-recognised")
        yield Reviewed(f"{min(by_holder)}", label, tuple(by_holder), element_ids, None, MatchVerdict.NO_MATCH, because)
