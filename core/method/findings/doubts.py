"""What is doubtful about the data behind a result."""

import re
from collections.abc import Iterator

from ...support.messages import Message
from ..inputs import keys
from ..inputs.factors import FACTORS, USUAL_RANGE, grade_number
from ..inputs.inventory import Inventory, Layer
from ..inputs.recorded import is_observed, parts_named_by
from ..inputs.roles import ClassGroup, Role
from ..inputs.values import Doubt
from ..lives.assessment import Assessment
from ..lives.estimate import Estimate
from .condition_checks import outliving_doubts, record_doubts

_REINFORCED = re.compile(r"\b(reinforced concrete|stahlbeton|bewehrt|gewapend|béton armé|armerad)", re.IGNORECASE)
_THINNEST_CORE = 0.15  # metres


def subject_doubts(inventory: Inventory, subject_id: int) -> Iterator[Doubt]:
    """Yield the doubts about what a subject states. Placeholders are left to `element_doubts`: they may not matter."""
    yield from inventory.flaws.get(subject_id, ())
    yield from (doubt for doubt in inventory.doubts.get(subject_id, ()) if not doubt.is_placeholder)
    stated = inventory.stated(subject_id)
    if is_observed(stated):
        yield from record_doubts(inventory, subject_id)
    for factor in FACTORS:
        number, grade = stated.get(factor.key), stated.get(factor.grade_key)
        if number and not USUAL_RANGE[0] <= number.content.likely <= USUAL_RANGE[1]:
            message = Message("unusual-factor", factor=factor.label.lower(), value=number.content.likely)
            yield Doubt(factor.key, message, f"unusual-factor {factor.letter} {number.content.likely:g}")
        if grade and grade_number(inventory.grade_scale, grade.content) is None:
            message = Message("unknown-grade", grade=grade.content, factor=factor.label.lower())
            yield Doubt(factor.grade_key, message, f"unknown-grade {factor.letter} {grade.content}")


def element_doubts(assessment: Assessment, element_id: int) -> Iterator[Doubt]:
    """Yield the doubts about one element's result."""
    inventory, result = assessment.inventory, assessment.results[element_id]
    missing = {keys.REFERENCE_LIFE: result.estimated_life is None, keys.INSTALLATION_DATE: result.installation is None}
    for subject_id in (element_id, inventory.elements[element_id].type_id):
        for doubt in inventory.doubts.get(subject_id or 0, ()):
            if doubt.is_placeholder and missing.get(doubt.key):
                yield doubt
    reference, estimated = result.reference_life, result.estimated_life
    if reference and estimated and not reference / 2 <= estimated <= reference * 2:
        code = "far-above-reference" if estimated > reference else "far-below-reference"
        message = Message(code, estimate=estimated, reference=reference)
        yield Doubt("", message, f"far-from-reference {estimated:.1f} {reference:.1f}")
    if runs_full_time(result.estimate):
        yield Doubt(keys.UTILIZATION, Message("full-time"), f"full-time {estimated or 0:.1f}")
    if result.estimate.role is not Role.STRUCTURE and (layer := _unmarked_structure(inventory, element_id)):
        message = Message("unmarked-structure", layer=layer.name)
        yield Doubt(keys.LOAD_BEARING, message, f"unmarked-structure {layer.name}")
    if result.condition:
        yield from dict.fromkeys(doubt for part in result.parts for doubt in outliving_doubts(part))
    yield from _lost_parts(inventory, element_id)
    if assessment.is_stale(element_id):
        written = inventory.content(keys.WRITTEN_ESTIMATE, element_id)
        lives = (written.lowest, written.likely, written.highest, *(result.estimate.corners or ()))
        figures = " ".join(f"{years:.1f}" for years in lives)
        yield Doubt(keys.WRITTEN_ESTIMATE, Message("stale-estimate"), f"stale-estimate {figures}")


def _lost_parts(inventory: Inventory, element_id: int) -> Iterator[Doubt]:
    """Find what is stated for a part that the element does not have, as after a material was renamed."""
    element = inventory.elements[element_id]
    holder_ids = element_id, element.type_id
    named = {name for id_ in holder_ids for name in parts_named_by(inventory, id_)}
    named |= {inventory.content(keys.RATED_PART, *holder_ids) or ""}
    for name in sorted(named - {""} - {name for layer in element.build_up.layers for name in layer.names}):
        yield Doubt("", Message("lost-part", part=name), f"lost-part {name}")


def _unmarked_structure(inventory: Inventory, element_id: int) -> Layer | None:
    """Find reinforced concrete marked as not load-bearing, as Revit exports every wall and floor by default."""
    element = inventory.elements[element_id]
    if element.class_group not in (ClassGroup.WALL, ClassGroup.FLOOR):
        return None
    if any(inventory.content(key, element_id, element.type_id) for key in (keys.CATEGORY, keys.ROLE)):
        return None
    if inventory.content(keys.LOAD_BEARING, element_id, element.type_id) is not False:
        return None
    layers = (each for each in element.build_up.layers if (each.thickness or _THINNEST_CORE) >= _THINNEST_CORE)
    return next((each for each in layers if _REINFORCED.search(each.name)), None)


def runs_full_time(estimate: Estimate) -> bool:
    """Tell whether a part-time product has no utilization in context, so is always in use (ISO 15686-4 7.2, note 1)."""
    numbers = {factor.key: factor.number.likely for factor in estimate.shortest.factors}
    return numbers.get(keys.REFERENCE_UTILIZATION, 1) < 1 and keys.UTILIZATION not in numbers
