"""All that a model holds beside our data, as plain values that two files can be compared by."""

from collections import Counter
from hashlib import blake2s

import ifcopenshell
import ifcopenshell.validate
import numpy as np
from ifcopenshell.util.placement import get_local_placement

from ifc_checks import validation_errors

_OUR_SETS = ("Pset_ServiceLife", "Pset_Condition", "Pset_EnvironmentalImpactValues", "ISO15686_", "ISO 15686-4")
_OUR_SETS += ("Pset_InstallationOccurrence", "Pset_MaintenanceTriggerCondition")


def is_ours(entity):
    return str(getattr(entity, "Name", "")).startswith(_OUR_SETS) or entity.is_a("IfcConditionCriterion")


def their_data(model):
    """By GlobalId or material name, then by aspect. Ids play no part, since undo and other tools renumber."""
    digests = {}

    def digest(value):
        if isinstance(value, tuple):
            return [digest(each) for each in value]
        if isinstance(value, float):
            return f"{value:.9g}"
        if not isinstance(value, ifcopenshell.entity_instance):
            return value
        if not value.id():
            return value.is_a(), digest(value.wrappedValue)
        if value.is_a("IfcObjectDefinition"):
            return value.GlobalId
        if value.id() not in digests:
            digests[value.id()] = blake2s(repr((value.is_a(), digest(tuple(value)))).encode()).hexdigest()
        return digests[value.id()]

    found = {
        each.GlobalId: _aspects(each, digest) for each in model.by_type("IfcObjectDefinition") if not is_ours(each)
    }
    for relation in model.by_type("IfcRelationship"):
        ends = [end for end in list(relation)[4:] if isinstance(end, ifcopenshell.entity_instance)]
        members = [
            each for end in list(relation)[4:] if isinstance(end, tuple) for each in end if hasattr(each, "is_a")
        ]
        if not any(map(is_ours, (*ends, *members))):
            for holder in members or ends[:1]:
                links = found.get(getattr(holder, "GlobalId", None), {}).get("relationships", Counter())
                links[repr((relation.is_a(), digest(tuple(ends)), digest(relation.OwnerHistory)))] += 1
    found |= {each.Name: {"material": digest(each)} for each in model.by_type("IfcMaterial")}
    # Bonsai takes the first for its user.
    found["the first user"] = {"user": digest(next(iter(model.by_type("IfcPersonAndOrganization")), None))}
    return found


def _aspects(entity, digest):
    aspects = {"relationships": Counter()}
    for name, value in entity.get_info(include_identifier=False).items():
        if name == "ObjectPlacement" and value:
            aspects[name] = (np.round(get_local_placement(value), 3) + 0.0).tolist()
        elif name == "HasPropertySets":
            aspects[name] = sorted(digest(each) for each in value or () if not is_ours(each))
        else:
            aspects[name] = digest(value)
    return aspects


def differences(before, after):
    """Each as the element's name and the aspect of it that differs."""
    return sorted(
        (str((before.get(key) or after[key]).get("Name", key)), aspect)
        for key in before.keys() | after.keys()
        for aspect in before.get(key, {}).keys() | after.get(key, {}).keys()
        if before.get(key, {}).get(aspect) != after.get(key, {}).get(aspect)
    )


def invalid_attributes(model):
    """Outside the shapes, which `differences` shows to be untouched, and which take most of the time."""
    shapes = {each.id() for name in ("IfcRepresentationItem", "IfcProfileDef") for each in model.by_type(name)}
    return {attribute for _, attribute in validation_errors(model, among={each.id() for each in model} - shapes)}
