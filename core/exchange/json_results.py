"""Results as flat records, for JSON and CSV. The names of the fields are a promise: add to them, never rename."""

from typing import Any

from ..building.advice import Advice
from ..library.review import Reviewed
from ..method.findings.finding import Finding
from ..method.inputs.inventory import Inventory
from ..method.inputs.recorded import replacements_of
from ..method.inputs.roles import Identity
from ..method.lives.assessment import Assessment
from ..method.lives.condition import Track
from ..method.lives.inputs_search import Input
from ..method.lives.outlook import ResidualRange, residual_range
from ..method.lives.results import PartResult
from ..support.messages import Message

JsonObject = dict[str, Any]

ELEMENT_COLUMNS = (
    "global_id", "name", "ifc_class", "type", "reference_life", "estimated_life", "residual_life", "p10", "p50", "p90",
    "source", "exposed", "installed", "installed_assumed", "residual_by", "condition", "inspected",
    "mean", "residual_mean", "residual_p10", "residual_p50", "residual_p90", "role", "due_unless_replaced",
)  # fmt: skip
MATCH_COLUMNS = ("name", "count", "area", "reference_life", "source", "verdict", "confidence", "reason")
FINDING_COLUMNS = ("kind", "global_id", "name", "ifc_class", "message", "years_at_stake", "accepted", "note")


def element_record(assessment: Assessment, element_id: int) -> JsonObject:
    inventory, result = assessment.inventory, assessment.results[element_id]
    type_id, shortest = inventory.elements[element_id].type_id, result.estimate.shortest
    spread, installation, condition = result.estimate.spread, result.installation, result.condition
    left, tracks = residual_range(assessment, result), condition.tracks if condition else ()
    return {
        **identity_record(inventory, element_id),
        "type": None if type_id is None else inventory.subjects[type_id].name,
        "role": result.estimate.role.value,
        **_recognised(inventory.elements[element_id].identity),
        "reference_life": _rounded(result.reference_life),
        "estimated_life": _rounded(result.estimated_life),
        "residual_life": _rounded(result.residual_life),
        "due_unless_replaced": result.is_due_unless_replaced,
        **{name: _rounded(getattr(spread, name)) if spread else None for name in ResidualRange._fields},
        **{f"residual_{name}": _rounded(getattr(left, name)) if left else None for name in ResidualRange._fields},
        "source": (shortest.life and shortest.life.value.source) or None,
        "exposed": result.estimate.exposure.is_exposed,
        "installed": str(installation.day) if installation else None,
        "installed_assumed": installation.is_assumed if installation else None,
        "residual_by": None if result.residual_life is None else "condition" if result.is_by_condition else "age",
        "condition": _rounded(condition.share) if condition else None,
        "inspected": str(condition.inspected) if condition and condition.inspected else None,
        "criteria": [_criterion(inventory, track, result.inspected.part.estimated_life) for track in tracks],
        "actual_lives": [each.actual_life for each in replacements_of(inventory, element_id)],
        "inputs": [_input(inventory, each) for each in (shortest.life, *shortest.factors)] if shortest.life else [],
        "layers": [_layer(each) for each in result.parts if each.part.layer],
    }


def finding_record(inventory: Inventory, finding: Finding, area: float | None, advice: Advice) -> JsonObject:
    return {
        "kind": finding.kind.value,
        **identity_record(inventory, finding.subject_id),
        "message": finding.message,
        **coded(finding.message),
        "years_at_stake": _rounded(finding.years_at_stake),
        "accepted": finding.note is not None,
        "note": finding.note,
        "housekeeping": finding.kind.is_housekeeping,
        "area": _rounded(area),
        "advice": advice.message,
        "products": [{"source": row.source, "reference_life": _rounded(row.years)} for row in advice.products],
    }


def match_record(inventory: Inventory, reviewed: Reviewed) -> JsonObject:
    life = reviewed.life
    return {
        "name": reviewed.label,
        "count": len(reviewed.element_ids),
        "area": round(reviewed.area, 2) or None,
        "reference_life": _rounded(life.content.likely) if life else None,
        "source": (life and life.source) or None,
        "verdict": reviewed.verdict.value,
        "confidence": reviewed.confidence,
        "reason": reviewed.because or None,
        "global_ids": [inventory.subjects[id_].global_id for id_ in reviewed.element_ids],
    }


def coded(message: Message) -> JsonObject:
    return {"code": message.code, "figures": message.figures}


def identity_record(inventory: Inventory, subject_id: int) -> JsonObject:
    subject = inventory.subjects[subject_id]
    return {"global_id": subject.global_id, "name": subject.name, "ifc_class": subject.ifc_class}


def _input(inventory: Inventory, used: Input) -> JsonObject:
    return {
        "field": used.key,
        "value": _rounded(used.number.likely),
        "from": identity_record(inventory, used.subject_id),
        "source": used.value.source or None,
        "reason": used.value.reason or None,
    }


def _criterion(inventory: Inventory, track: Track, life: float | None) -> JsonObject:
    return {
        "name": track.name,
        "value": track.latest.criterion.figure,
        "date": str(track.latest.day),
        "share": _rounded(track.latest.share),
        "fall_per_year": _rounded(track.rate),
        "end_of_life": _rounded(track.end_of_life(life)) if life else None,
        "from": identity_record(inventory, track.latest.subject_id),
    }


def _layer(result: PartResult) -> JsonObject:
    part, installation = result.part, result.installation
    assert part.layer
    return {
        "name": part.layer.name,
        "part": part.name,
        "role": None if part.layer.is_air else part.role.value,
        **_recognised(part.layer.identity),
        "reference_life": _rounded(part.reference_life),
        "estimated_life": _rounded(part.estimated_life),
        "residual_life": _rounded(result.residual_life),
        "due_unless_replaced": result.is_due_unless_replaced,
        "installed": str(installation.day) if installation else None,
        "reachable": part.is_reachable,
    }


def _recognised(identity: Identity) -> JsonObject:
    return {"recognised_as": identity.thing or None, "made_of": identity.substance or None}


def _rounded(number: float | None) -> float | None:
    return None if number is None else round(number, 9)
