"""The review list of Fill from Library: where a life is missing, and which rows could give it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..method.inputs.inventory import Inventory, Kind, name_with_family
from .facts import bare_class, stem
from .life_gaps import LifeGaps
from .matching import Fit, LibraryMatcher, sorted_matches
from .placing import ElementGroup, Placer
from .records import Library, Match

_Ids = Iterable[int]


@dataclass(frozen=True, slots=True)
class Proposal:
    key: str  # stable for one model
    label: str
    subject_ids: tuple[int, ...]  # where the life would be written
    element_ids: tuple[int, ...]  # the elements that it reaches
    matches: tuple[Match, ...]  # best first, never empty
    kind: Kind = Kind.OCCURRENCE  # of the subjects
    guarded_ids: tuple[int, ...] = ()  # other users of a material, which must not take its life


def propose(inventory: Inventory, libraries: Iterable[Library], for_rates: bool = False) -> list[Proposal]:
    """Propose a life for each type, material and group of like occurrences that lacks one, largest group first.

    >>> proposals = propose(inventory, shipped_libraries())
    >>> change = fill_from_library(inventory, [(each, each.matches[0]) for each in proposals])
    """
    placer = Placer(inventory, LibraryMatcher(libraries, for_rates), LifeGaps(inventory))
    on_materials = {id_ for plan in placer.materials.values() for id_ in plan.element_ids}
    # A life on an assembly would hide the layers of its parts.
    whole = {
        id_: group
        for group in placer.groups
        if group.can_be_whole and not group.by_material
        for id_ in group.element_ids
        if on_materials.isdisjoint(placer.gaps.reached(id_))
    }
    proposals = [*_on_materials(placer, whole), *_on_elements(placer, whole)]
    return sorted(proposals, key=lambda each: (-len(each.element_ids), each.label, each.key))


def _proposal(
    kind: Kind, label: str, subject_ids: _Ids, element_ids: _Ids, matches: tuple[Match, ...], guarded_ids: _Ids = ()
) -> Proposal:
    subjects, elements = tuple(sorted(subject_ids)), tuple(sorted(set(element_ids)))
    return Proposal(f"{kind}:{subjects[0]}", label, subjects, elements, matches, kind, tuple(guarded_ids))


def _on_materials(placer: Placer, whole: dict[int, ElementGroup]) -> Iterator[Proposal]:
    gaps, matcher, describer = placer.gaps, placer.matcher, placer.describer
    for material in placer.inventory.of_kind(Kind.MATERIAL):
        label = f"{material.label} (material)"
        if plan := placer.materials.get(material.id):
            guarded = [id_ for id_ in plan.guarded_ids if id_ in whole]
            reached = [*plan.element_ids, *(id_ for id_ in plan.guarded_ids if id_ not in whole)]
            yield _proposal(Kind.MATERIAL, label, [material.id], reached, plan.matches, guarded)
        elif gaps.is_free(material.id) and (matches := matcher.rank_exact(describer.material(material.id)).matches):
            # A saved library gives a material its life back even where no element takes it.
            users = [id_ for group in placer.users.get(material.id, ()) for id_ in group.element_ids]
            guarded = [id_ for id_ in users if id_ in whole]
            yield _proposal(Kind.MATERIAL, label, [material.id], {*users} - {*guarded}, matches, guarded)


def _on_elements(placer: Placer, whole: dict[int, ElementGroup]) -> Iterator[Proposal]:
    inventory, gaps, types = placer.inventory, placer.gaps, _types(placer, whole)
    holders = {}
    for id_, group in whole.items():
        type_id = inventory.elements[id_].type_id
        is_own = type_id not in types or group.ranking.matches[0].row != types[type_id][0].row
        holders[id_] = id_ if is_own or type_id is None else type_id
    written = {*holders.values(), *types}
    reached = defaultdict(list)
    for id_ in gaps.open_ids:
        if holder := next((each for each in inventory.lineage(id_) if each in written), None):
            reached[holder].append(id_)

    alike: dict[tuple[Kind, str, object], list[tuple[int, tuple[Match, ...]]]] = defaultdict(list)
    for type_id, matches in types.items():
        subject = inventory.subjects[type_id]
        first = next((id_ for id_ in gaps.reached(type_id) if inventory.elements[id_].type_id == type_id), None)
        name = name_with_family(subject.name, "" if first is None else stem(inventory.subjects[first].name))
        alike[Kind.TYPE, _label(name, subject.ifc_class), matches[0].row].append((type_id, matches))
    for id_, group in whole.items():
        if holders[id_] == id_:
            facts, matches = group.facts, group.ranking.matches
            side = ", outside" if "outside" in facts.flags else ""
            label = _label(name_with_family(facts.type_name, facts.own_name), facts.classes[0], side)
            alike[Kind.OCCURRENCE, label, matches[0].row].append((id_, matches))
    for (kind, label, _), members in alike.items():
        subject_ids = [id_ for id_, _ in members]
        matches = _common({id(each): each for _, each in members}.values())
        yield _proposal(kind, label, subject_ids, (each for id_ in subject_ids for each in reached[id_]), matches)


def _types(placer: Placer, whole: dict[int, ElementGroup]) -> dict[int, tuple[Match, ...]]:
    """Return the types that can hold the life: those that a library names, and those whose occurrences all agree."""
    inventory, gaps, types = placer.inventory, placer.gaps, {}
    for subject in inventory.of_kind(Kind.TYPE):
        if not gaps.is_free(subject.id):
            continue
        if named := placer.matcher.rank_exact(placer.describer.element_type(subject)).matches:
            types[subject.id] = named
            continue
        occurrences = (id_ for id_ in gaps.reached(subject.id) if inventory.elements[id_].type_id == subject.id)
        groups = dict.fromkeys(map(whole.get, occurrences))
        rankings = [group.ranking for group in groups if group and group.ranking.fit is not Fit.OCCURRENCE]
        if len(rankings) == len(groups) and len({ranking.matches[0].row for ranking in rankings}) == 1:
            types[subject.id] = _common(ranking.matches for ranking in rankings)
    return types


def _common(lists: Iterable[tuple[Match, ...]]) -> tuple[Match, ...]:
    """Merge the matches of groups that share their best row, keeping the evidence of the least certain."""
    return sorted_matches(match for matches in sorted(lists, key=lambda each: each[0].confidence) for match in matches)


def _label(name: str, ifc_class: str, side: str = "") -> str:
    return f"{name or 'Unnamed'} (Ifc{bare_class(ifc_class)}{side})"
