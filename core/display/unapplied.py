"""Why a factor that one would expect does not reach an element's life."""

from ..method.inputs import keys
from ..method.inputs.factors import OUTDOOR
from ..method.lives.assessment import Assessment
from ..method.lives.inputs_search import FACTOR_KEYS, place_grade
from ..support.messages import Message


def unapplied_factors(assessment: Assessment, element_id: int) -> list[Message]:
    inventory, estimate = assessment.inventory, assessment.results[element_id].estimate
    element, shortest = inventory.elements[element_id], estimate.shortest
    if shortest.life is None:
        return []
    if shortest.life.key == keys.STATED_LIFE:
        return [Message("stated-life-takes-no-factors")]
    used, reasons = {each.key for each in shortest.factors}, []
    weathered = [
        each.name
        for each in estimate.solids
        if any(one.key in (OUTDOOR.key, OUTDOOR.grade_key) for one in each.factors)
    ]
    if used.isdisjoint((OUTDOOR.key, OUTDOOR.grade_key)) and weathered:
        reasons.append(Message("weather-on-other-layer", layer=weathered[0], shortest=shortest.name))
    elif OUTDOOR.grade_key not in used and place_grade(inventory, element) and not estimate.exposure.is_exposed:
        reasons.append(Message("weather-does-not-reach", because=estimate.exposure.because))
    places = [place for step in inventory.places(element) for place in step]
    if keys.UTILIZATION not in used and inventory.content(keys.UTILIZATION, *places):
        reasons.append(Message("utilization-needs-reference"))
    above = [each for each in inventory.lineage(element_id)[2:] if each]
    if any(key not in used and inventory.content(key, *above) for key in FACTOR_KEYS[::2]):
        reasons.append(Message("assembly-factors-stay"))
    return reasons
