"""The kinds of value that are about parts: a role, and the records of one part as JSON text."""

import json
from dataclasses import dataclass
from datetime import date
from typing import Any

from ..method.inputs.history import DatedBy, Inspection, Replacement, sorted_criteria
from ..method.inputs.impacts import Impact, Per, Timing
from ..method.inputs.roles import ROLE_STORED_AS, Role
from ..method.numbers.notation import distribution_text, parse_distribution
from ..support.messages import Refusal
from .impact_kinds import Impacts
from .kinds import Choice, Dialect
from .psets import Prop
from .record_kinds import Inspections, Records, Replacements, basis_unit, describe_basis, read_criterion
from .verdicts import read_verdict, verdict_json

_Json = dict[str, Any]


class RoleKind(Choice):
    def __init__(self) -> None:
        super().__init__("ServiceLifeRole", tuple(ROLE_STORED_AS))

    def parse(self, text: str) -> str:
        label = super().parse(text)
        return Role.NONE.stored if label == Role.NONE.name else label

    def decode(self, prop: Prop, siblings: dict[str, Prop], dialect: Dialect) -> Any:
        return self.parse(str(prop.plain or "")) or None


@dataclass
class PartRecords(Records):
    """One part's records. A time series, or a standard set, would pass for the whole element's in other tools."""

    of_whole: Records
    summary = "records, as JSON"

    def __post_init__(self) -> None:
        self.record, self.noun, self.plural = self.of_whole.record, self.of_whole.noun, self.of_whole.plural

    def check_record(self, record: Any) -> None:
        self.of_whole.check_record(record)

    def parse(self, text: str) -> tuple[Any, ...]:
        read = _CODECS[type(self.of_whole)][1]
        try:
            return self.merged(map(read, json.loads(text)))
        except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
            raise Refusal("not-records", noun=self.noun) from error

    def text(self, content: Any) -> str:
        return json.dumps([*map(_CODECS[type(self.of_whole)][0], content)], ensure_ascii=False, default=str)


def _inspection_json(record: Inspection) -> _Json:
    criteria = [
        {"name": each.name, "value": each.value, "on": describe_basis(each.basis), "unit": basis_unit(each.basis)}
        for each in record.criteria
    ]
    entry = {"day": record.day, "criteria": criteria, "inspector": record.inspector, "note": record.note}
    return entry | verdict_json(record.verdict)


def _inspection(entry: _Json) -> Inspection:
    criteria = (read_criterion(each["name"], each["value"], each["on"], each["unit"]) for each in entry["criteria"])
    day = date.fromisoformat(entry["day"])
    return Inspection(day, sorted_criteria(criteria), str(entry["inspector"]), str(entry["note"]), read_verdict(entry))


def _replacement_json(record: Replacement) -> _Json:
    return {
        name: getattr(record, name) for name in ("day", "installed", "dated_by", "product", "reference_life", "note")
    }


def _replacement(entry: _Json) -> Replacement:
    installed, life = entry["installed"], entry["reference_life"]
    return Replacement(
        date.fromisoformat(entry["day"]),
        date.fromisoformat(installed) if installed else None,
        DatedBy(entry["dated_by"]),
        str(entry["product"]),
        float(life) if life else None,
        str(entry["note"]),
    )


def _impact_json(record: Impact) -> _Json:
    entry = {"indicator": record.indicator, "amount": distribution_text(record.amount)}
    return entry | {name: getattr(record, name) for name in ("phase", "per", "source", "activity", "timing")}


def _impact(entry: _Json) -> Impact:
    return Impact(
        str(entry["indicator"]),
        parse_distribution(entry["amount"]),
        str(entry["phase"]),
        Per(entry["per"]),
        str(entry["source"]),
        str(entry["activity"]),
        Timing(*map(float, entry["timing"])),
    )


_CODECS: dict[type, tuple[Any, Any]] = {
    Inspections: (_inspection_json, _inspection),
    Replacements: (_replacement_json, _replacement),
    Impacts: (_impact_json, _impact),
}
