"""Reads what a model holds and how it hangs together, in one sweep over each kind of relationship."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ...method.inputs.inventory import PLACES, BuildUp, Classification, Element, Inventory, Kind, Subject
from ...method.inputs.roles import ClassGroup
from ...method.inputs.values import Doubt
from ...support.messages import Message, Refusal
from .. import raw
from ..amount_units import project_currency
from ..classes import FILLINGS, NOT_ASSESSED, group_of, kind_of_place
from ..locations import folders_of
from ..raw import Entity, Model
from .materials import read_build_ups

_UNDEFINED = ("NOTDEFINED", "USERDEFINED")
_NO_MATERIALS = BuildUp()
_GROUPS = (Kind.ZONE, Kind.SYSTEM, Kind.ASSET)
_Memberships = dict[Kind, dict[int, list[int]]]  # the ids of each member's groups, by kind of group
_Boundaries = tuple[dict[int, list[int]], dict[int, bool | None], set[int]]  # rooms, whether outside, and on earth
_RELATED_FIRST = {
    "IfcRelAssignsToGroup": (raw.OBJECTS, raw.ASSIGNED_TO),
    "IfcRelDefinesByType": (raw.OBJECTS, raw.DEFINITION),
    "IfcRelContainedInSpatialStructure": (raw.OBJECTS, raw.DEFINITION),
}


def read_structure(model: Model) -> Inventory:
    """Return the Inventory of a model, with no values yet."""
    raw.refuse_streamed(model)
    projects = raw.by_type(model, "IfcProject")
    if not projects:
        raise Refusal("no-project")
    void_ids = frozenset(entity.id() for ifc_class in NOT_ASSESSED for entity in raw.by_type(model, ifc_class))
    subjects = {subject.id: subject for subject in _subjects(model, projects[0], void_ids)}
    places = {id_ for id_, subject in subjects.items() if subject.kind in PLACES}

    wholes = dict(links(model, "IfcRelAggregates"))
    wholes = {part: whole for part, whole in wholes.items() if part in subjects and whole in subjects}
    flaws = _cut_cycles(wholes) | _duplicate_ids(subjects)
    groups: _Memberships = {kind: defaultdict(list) for kind in _GROUPS}
    for member, group in links(model, "IfcRelAssignsToGroup"):
        if group in subjects and subjects[group].kind in groups:
            groups[subjects[group].kind][member].append(group)

    openings = dict(links(model, "IfcRelVoidsElement"))
    fillings = ((filling, openings.get(opening)) for filling, opening in links(model, "IfcRelFillsElement"))
    hosts = {part: whole for part, whole in wholes.items() if subjects[part].ifc_class.startswith(FILLINGS)}
    hosts |= {filling: host for filling, host in fillings if host in subjects and host is not None}
    boundaries = _boundaries(model)

    return Inventory(
        schema=model.schema,
        project_id=projects[0].id(),
        subjects=subjects,
        elements=_elements(model, subjects, places, wholes, groups, hosts, boundaries),
        parents={part: whole for part, whole in wholes.items() if part in places and whole in places},
        zones={member: tuple(zones) for member, zones in groups[Kind.ZONE].items()},
        elevations=_elevations(model),
        classifications=_classifications(model),
        hosts=hosts,
        bounded={id_: tuple({*rooms} & places) for id_, rooms in boundaries[0].items()},
        flaws=flaws,
        void_ids=void_ids,
        monetary_unit=project_currency(model),
        folders=folders_of(model),
    )


def links(model: Model, relation_class: str) -> Iterator[tuple[int, int]]:
    """Yield the id of each related entity with that of its relating one, such as a part and its whole."""
    related_at, relating_at = _RELATED_FIRST.get(relation_class, (raw.RELATED, raw.RELATING))
    for relation in raw.by_type(model, relation_class):
        for relating in raw.related(relation, relating_at):
            relating_id = relating.id()
            for related in raw.related(relation, related_at):
                yield related.id(), relating_id


def _subjects(model: Model, project: Entity, void_ids: frozenset[int]) -> Iterator[Subject]:
    positions: dict[str, tuple[int, ...]] = {}

    def rooted(entity: Entity, kind: Kind, detail: str) -> Subject:
        ifc_class = entity.is_a()
        if ifc_class not in positions:
            indexes = (entity.get_argument_index(name) for name in ("PredefinedType", detail, "Tag"))
            positions[ifc_class] = tuple(at if 0 <= at < len(entity) else 0 for at in indexes)
        predefined, details, tag = (raw.text(entity, at) if at else "" for at in positions[ifc_class])
        predefined = "" if predefined in _UNDEFINED else predefined
        name, global_id = raw.text(entity, raw.NAME), raw.text(entity, raw.GLOBAL_ID)
        return Subject(entity.id(), kind, name, ifc_class, global_id, predefined, details, tag)

    yield rooted(project, Kind.PROJECT, "LongName")
    for place in raw.by_type(model, "IfcSpatialElement") or raw.by_type(model, "IfcSpatialStructureElement"):
        yield rooted(place, kind_of_place(place), "LongName")
    for system in raw.by_type(model, "IfcSystem"):
        if not system.is_a("IfcZone"):
            yield rooted(system, Kind.SYSTEM, "ObjectType")
    for asset in raw.by_type(model, "IfcAsset"):
        yield rooted(asset, Kind.ASSET, "ObjectType")
    for zone in raw.by_type(model, "IfcZone"):
        yield rooted(zone, Kind.ZONE, "LongName")
    for element_type in raw.by_type(model, "IfcTypeObject"):
        yield rooted(element_type, Kind.TYPE, "ElementType")
    for material in raw.by_type(model, "IfcMaterial"):
        category = raw.attribute(material, "Category") or ""
        yield Subject(material.id(), Kind.MATERIAL, raw.text(material, 0), "IfcMaterial", detail=category)
    for element in sorted(raw.by_type(model, "IfcElement"), key=lambda entity: entity.id()):
        if element.id() not in void_ids:
            yield rooted(element, Kind.OCCURRENCE, "ObjectType")


def _elements(
    model: Model,
    subjects: dict[int, Subject],
    places: set[int],
    wholes: dict[int, int],
    groups: _Memberships,
    hosts: dict[int, int],
    boundaries: _Boundaries,
) -> dict[int, Element]:
    occurrences = {id_ for id_, subject in subjects.items() if subject.kind is Kind.OCCURRENCE}
    systems, assets = groups[Kind.SYSTEM], groups[Kind.ASSET]
    types = {element: type_id for element, type_id in links(model, "IfcRelDefinesByType") if type_id in subjects}
    assemblies = {part: whole for part, whole in wholes.items() if whole in occurrences}
    containers = {part: whole for part, whole in wholes.items() if whole in places}
    containers |= {id_: place for id_, place in links(model, "IfcRelContainedInSpatialStructure") if place in places}
    build_ups = read_build_ups(model)
    covered: dict[int, list[int]] = defaultdict(list)
    for covering, space in links(model, "IfcRelCoversSpaces"):
        covered[covering].append(space)
    bounded_spaces, bounds_outside, on_earth = boundaries
    coverings = {covering.id() for covering in raw.by_type(model, "IfcCovering")}
    class_groups = _class_groups(model, occurrences, subjects, types, assemblies)
    roofs = {id_ for id_, class_group in class_groups.items() if class_group in (ClassGroup.ROOF, ClassGroup.ROOFING)}

    elements = {}
    for id_, class_group in class_groups.items():
        outermost = id_
        while outermost not in containers and outermost in assemblies:
            outermost = assemblies[outermost]
        container = containers.get(outermost)
        spaces: tuple[int, ...] = ()
        if container is not None and subjects[container].kind is Kind.SPACE:
            spaces = (container,)
        elif id_ in coverings:
            linked = covered.get(id_) or bounded_spaces.get(id_, [])
            spaces = tuple(sorted(space for space in places.intersection(linked) if subjects[space].kind is Kind.SPACE))
        type_id = types.get(id_)
        elements[id_] = Element(
            class_group,
            type_id,
            assemblies.get(id_),
            container,
            spaces,
            tuple(systems.get(id_, ())),
            build_ups.get(id_) or build_ups.get(type_id or 0) or _NO_MATERIALS,
            hosts.get(id_) in roofs,
            bounds_outside.get(id_),
            tuple(assets.get(id_, ())),
            id_ in on_earth,
        )
    return elements


def _class_groups(
    model: Model, occurrences: set[int], subjects: dict[int, Subject], types: dict[int, int], wholes: dict[int, int]
) -> dict[int, ClassGroup]:
    known: dict[tuple[str, str], ClassGroup] = {}
    class_groups = {}
    for subject in (subjects[id_] for id_ in sorted(occurrences)):
        predefined = subject.predefined_type or subjects[types.get(subject.id, subject.id)].predefined_type
        whole = subjects[wholes.get(subject.id, subject.id)].ifc_class
        # Exporters leave the slabs of a roof, and the mullions of a curtain wall, without a predefined type.
        if whole == "IfcRoof" and subject.ifc_class.startswith("IfcSlab"):
            predefined = "ROOF"
        elif whole == "IfcCurtainWall" and subject.ifc_class.startswith("IfcMember"):
            predefined = "MULLION"
        if (subject.ifc_class, predefined) not in known:
            known[subject.ifc_class, predefined] = group_of(raw.by_id(model, subject.id), predefined)
        class_groups[subject.id] = known[subject.ifc_class, predefined]
    return class_groups


def _boundaries(model: Model) -> _Boundaries:
    spaces: dict[int, list[int]] = defaultdict(list)
    sides: dict[int, set[str]] = defaultdict(set)
    rooms: dict[int, set[int]] = defaultdict(set)
    on_earth = set()
    for boundary in raw.by_type(model, "IfcRelSpaceBoundary"):
        for element in raw.related(boundary, raw.RELATED):
            spaces[element.id()] += [space.id() for space in raw.related(boundary, raw.RELATING)]
            sides[element.id()].add(raw.text(boundary, 8).split("_")[0])
            if raw.text(boundary, 8) == "INTERNAL" and element.is_a("IfcDoor"):
                rooms[element.id()].update(space.id() for space in raw.related(boundary, raw.RELATING))
            on_earth |= {element.id()} if raw.text(boundary, 8) == "EXTERNAL_EARTH" else set()
    outside = {
        id_: True if "EXTERNAL" in seen else False if seen == {"INTERNAL"} else None for id_, seen in sides.items()
    }
    # A door between two rooms is indoors, whatever stray boundary it has besides.
    return spaces, outside | {id_: False for id_, each in rooms.items() if len(each) > 1}, on_earth


def _elevations(model: Model) -> dict[int, float]:
    levels = ((storey.id(), raw.attribute(storey, "Elevation")) for storey in raw.by_type(model, "IfcBuildingStorey"))
    return {id_: level for id_, level in levels if isinstance(level, int | float)}


def _classifications(model: Model) -> dict[int, tuple[Classification, ...]]:
    by_owner: dict[int, tuple[Classification, ...]] = {}
    for relation in raw.by_type(model, "IfcRelAssociatesClassification"):
        reference = relation.get_argument(raw.DEFINITION)
        if reference is None or not reference.is_a("IfcClassificationReference"):
            continue
        source, seen = reference, set()
        while source is not None and source.is_a("IfcClassificationReference") and source.id() not in seen:
            seen.add(source.id())
            source = source.get_argument(3)
        system = (source is not None and raw.attribute(source, "Name")) or raw.text(relation, raw.NAME)
        classification = Classification(system, raw.text(reference, 1), raw.text(reference, 2))
        for owner in raw.related(relation, raw.OBJECTS):
            by_owner[owner.id()] = (*by_owner.get(owner.id(), ()), classification)
    return by_owner


def _cut_cycles(wholes: dict[int, int]) -> dict[int, tuple[Doubt, ...]]:
    flaws: dict[int, tuple[Doubt, ...]] = {}
    cleared: set[int] = set()
    for part in sorted(wholes):
        path = set()
        while part in wholes and part not in cleared:
            path.add(part)
            if wholes[part] in path:
                del wholes[part]
                flaws[part] = (Doubt("", Message("circle"), "circle"),)
            else:
                part = wholes[part]
        cleared |= path
    return flaws


def _duplicate_ids(subjects: dict[int, Subject]) -> dict[int, tuple[Doubt, ...]]:
    counts = Counter(subject.global_id for subject in subjects.values() if subject.global_id)
    return {
        id_: (Doubt("", Message("repeated-id", global_id=subject.global_id), f"repeated-id {subject.global_id}"),)
        for id_, subject in subjects.items()
        if counts[subject.global_id] > 1
    }
