"""IFC2X3's IfcCondition with its criteria, to and from a pset."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from ...fields.psets import CRITERION, FOREIGN_CONDITION, NATIVE_CONDITION, SINGLE, Prop, Pset, Typed, make_prop
from ...method.inputs.readings import moment_of
from .. import raw
from ..entities import add_entity, new_global_id
from ..raw import Entity, Model
from ..series import read_timestamp
from ..units import named_unit, unit_name
from .lives import OUR_NAME

DESCRIPTION = "AssessmentDescription"


def conditions_by_subject(model: Model) -> dict[int, list[Entity]]:
    conditions: dict[int, list[Entity]] = defaultdict(list)
    for condition in raw.by_type(model, "IfcCondition"):
        for subject_id in {subject_id for _, subject_id in condition_links(condition)}:
            conditions[subject_id].append(condition)
    return conditions


def condition_links(condition: Entity) -> Iterator[tuple[Entity, int]]:
    """Yield each relationship that ties a raw condition to a subject, with that subject's id."""
    for relation in raw.inverse(condition, "HasAssignments"):
        if relation.is_a("IfcRelAssignsToProduct") or relation.is_a("IfcRelAssignsToGroup"):
            yield from ((relation, subject.id()) for subject in raw.related(relation, raw.ASSIGNED_TO))
    for criterion in criteria_of(condition):
        for relation in raw.inverse(criterion, "Controls"):
            yield from ((relation, subject.id()) for subject in raw.related(relation, raw.OBJECTS))


def criteria_of(condition: Entity) -> list[Entity]:
    links = raw.inverse(condition, "IsGroupedBy")
    return [member for link in links for member in raw.related(link, raw.OBJECTS) if member.is_a(CRITERION)]


def condition_pset(condition: Entity) -> Pset:
    props = [_criterion_prop(each) for each in criteria_of(condition)]
    if description := raw.text(condition, raw.DESCRIPTION):
        props.append(make_prop(SINGLE, DESCRIPTION, Typed("IfcText", description)))
    return Pset(NATIVE_CONDITION if raw.text(condition, raw.NAME) == OUR_NAME else FOREIGN_CONDITION, tuple(props))


def _criterion_prop(criterion: Entity) -> Prop:
    """Return a criterion as a property whose arguments are the value, the name of its unit, and the day."""
    measure, unit = criterion.get_argument(5), ""
    if measure is not None and measure.is_a("IfcMeasureWithUnit"):
        measure, unit = measure.get_argument(0), unit_name(measure.get_argument(1))
    moment = criterion.get_argument(6)
    try:
        day = str(moment_of(read_timestamp(moment.get_argument(0) if moment.is_a("IfcDateAndTime") else moment)).date())
    except (AttributeError, OverflowError, TypeError, ValueError):
        day = ""
    value = None if measure is None else Typed(measure.is_a(), measure.get_argument(0))
    name, description = raw.text(criterion, raw.NAME), criterion.get_argument(raw.DESCRIPTION)
    return make_prop(CRITERION, name, value, unit, day, description=description)


def add_condition(model: Model, pset: Pset, subject: Entity, history: Entity) -> None:
    def rooted(ifc_class: str, name: str | None, description: str | None, *rest: object) -> Entity:
        return add_entity(model, ifc_class, new_global_id(), history, name, description, *rest)

    criteria = []
    for prop in (each for each in pset.props if each.ifc_class == CRITERION):
        measure, day = model.create_entity(prop.at(0).ifc_type, prop.plain), date.fromisoformat(prop.at(2))
        if prop.at(1):
            measure = add_entity(model, "IfcMeasureWithUnit", measure, named_unit(model, prop.at(1)))
        when = model.create_entity("IfcCalendarDate", day.day, day.month, day.year)
        criteria.append(rooted(CRITERION, prop.name, prop.description, None, measure, when))
    condition = rooted("IfcCondition", OUR_NAME, next((p.plain for p in pset.props if p.ifc_class == SINGLE), None))
    rooted("IfcRelAssignsToGroup", None, None, criteria, None, condition)
    if subject.is_a("IfcProduct"):
        rooted("IfcRelAssignsToProduct", None, None, [condition], None, subject)
        return
    # The schema's rules keep a condition out of a system's or an asset's members, so its criteria point to the group.
    for criterion in criteria:
        rooted("IfcRelAssignsToControl", None, None, [subject], None, criterion)
