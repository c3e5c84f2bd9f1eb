"""Ways to judge what an edit did to a model."""

from collections import Counter

import ifcopenshell.validate
import pytest
from ifcopenshell.util.pset import get_template


def validation_errors(model, around=None, among=None, express_rules=False):
    """By entity and attribute. Validating geometry is slow, so it can be kept `among` or `around` some ids."""
    logger = ifcopenshell.validate.json_logger()
    if around is not None:
        among = {each.id() for id_ in around for each in model.traverse(model.by_id(id_), max_levels=1)} - {0}
    with pytest.MonkeyPatch.context() as patch:
        if among is not None:
            patch.setattr(type(model), "__iter__", lambda _: map(model.by_id, sorted(among)))
        ifcopenshell.validate.validate(model, logger, express_rules=express_rules)
    return Counter(
        (
            each["instance"].id() if hasattr(each.get("instance"), "id") else 0,
            str(each.get("attribute") or each["message"]),
        )
        for each in logger.statements
    )


_NEED_A_USER = (
    "IfcProperty IfcPropertyEnumeration IfcPropertySetDefinition IfcOwnerHistory IfcPerson IfcOrganization"
    " IfcPersonAndOrganization IfcApplication IfcNamedUnit IfcMeasureWithUnit IfcDimensionalExponents IfcTimeSeries"
    " IfcTimeSeriesValue IfcIrregularTimeSeriesValue IfcDocumentReference IfcPerformanceHistory"
)

_NEED_A_USER_IN_IFC2X3 = (
    "IfcServiceLife IfcCondition IfcConditionCriterion IfcCalendarDate IfcLocalTime IfcDateAndTime"
    " IfcCoordinatedUniversalTimeOffset IfcEnvironmentalImpactValue"
)


def litter(model):
    """Entities that nothing uses, and sets and relationships with nothing in them."""
    classes = [*_NEED_A_USER.split(), *(_NEED_A_USER_IN_IFC2X3.split() if model.schema == "IFC2X3" else [])]
    found = [each for name in classes for each in model.by_type(name) if not model.get_total_inverses(each)]
    found += [each for each in model.by_type("IfcPropertySet") if not each.HasProperties]
    found += [each for each in model.by_type("IfcPerformanceHistory") if not (each.IsDefinedBy and each.Controls)]
    found += [
        each
        for each in model.by_type("IfcTimeSeries")
        if not any(user.is_a("IfcProperty") for user in model.get_inverse(each))
    ]
    for name in ("IfcRelDefines", "IfcRelAssigns", "IfcRelAssociates"):
        found += [each for each in model.by_type(name) if not each[4]]
    return sorted(map(str, found))


def shared_entities(model):
    """What another tool could edit for one subject, and so change for another too."""
    owned = ("IfcPropertySet", "IfcProperty", "IfcTimeSeries", "IfcTimeSeriesValue", "IfcIrregularTimeSeriesValue")
    owned += ("IfcPerformanceHistory",)
    if model.schema == "IFC2X3":
        owned += ("IfcServiceLife", "IfcServiceLifeFactor", "IfcEnvironmentalImpactValue", "IfcCondition")

    def users(entity):
        for user in model.get_inverse(entity):
            if user.is_a("IfcRelAssignsToProduct"):
                yield user.RelatingProduct
            elif user.is_a("IfcRelationship"):
                yield from (each for each in user[4] if entity == user[len(user) - 1] and not entity.is_a("IfcGroup"))
            elif not user.is_a("IfcExternalReferenceRelationship"):
                yield user

    return [str(each) for name in owned for each in model.by_type(name) if len({user.id() for user in users(each)}) > 1]


def template_breaches(model):
    """Where a `Pset_` set that this add-on wrote departs from the schema's template."""
    templates, breaches = get_template(model.schema), []
    for pset in model.by_type("IfcPropertySet"):
        history = pset.OwnerHistory
        if not (pset.Name.startswith("Pset_") and history and history.OwningApplication[2] == "Service Life"):
            continue
        template = templates.get_by_name(pset.Name)
        allowed = {each.Name: each for each in template.HasPropertyTemplates} if template else {}
        for prop in pset.HasProperties:
            form = "P_" + prop.is_a().removeprefix("IfcProperty").upper()
            measures = {each.is_a() for each in list(prop)[2:] if hasattr(each, "is_a") and not each.id()}
            if prop.is_a("IfcPropertyEnumeratedValue"):
                measures = {each.is_a() for each in prop.EnumerationValues}
            wanted = allowed.get(prop.Name)
            if wanted is None or (form, measures) != (wanted.TemplateType, {wanted.PrimaryMeasureType}):
                breaches.append(f"{pset.Name}: {prop}")
    if model.schema != "IFC2X3":
        breaches += [str(each) for each in model.by_type("IfcMaterialProperties") if each.Name == "Pset_ServiceLife"]
    return breaches
