"""The notes of accepted findings, each under its finding's kind and figures."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING

from ...support.messages import Refusal
from ..numbers.notation import parse_life
from . import keys
from .values import Value

if TYPE_CHECKING:
    from .inventory import Inventory

_DOUBTFUL = "doubtful-data: "
_UNKNOWN_REST = " *"
# Format version 1 kept an accepted doubt under its message. These give today's code and figures from it.
# Where the message lacked a figure, any will do. An out-of-date estimate is the exception, and is open again.
_VERSION_1_DOUBTS = {
    r"The estimate written in the file is out of date; write estimates again\.": "stale-estimate",
    r"It is part of itself, through a circle of aggregations; .*": "circle",
    r"Its GlobalId (\S+) is not unique, .*": "repeated-id {1}",
    r"The factor for (?P<factor>.+), (\S+), is outside the usual .*": "unusual-factor {1} {2}",
    r"The grade (\S+) for (?P<factor>.+) is not in the project's scale, .*": "unknown-grade {2} {1}",
    r"The estimate of (?P<years>.+) is .+ the reference life of (?P<years2>.+)\.": "far-from-reference {1} {2}",
    r"Its reference life assumes part-time use, .*": "full-time *",
    r"It is of (.+), but is marked as not load-bearing, .*": "unmarked-structure {1}",
    r"The score (.+?) for (.+) on (\S+) (?:is not on the scale|has no known scale).*": "unused-score {2} {3} {1}",
    r"The readings of (.+) show it never running, .*": "never-running {1}",
    r"Its condition on (\S+) gives it (?P<years>.+) in all, .+ estimate of (?P<years2>.+)\.": "outlives {1} {2} {3}",
    r"(.+?) was skipped: .*": "skipped {1} *",
    r".+? is (.+) in (.+) but (.+) in (.+); the first is used\.": "clash {2} {1} {4} {3}",
}
_VERSION_1_FACTORS = {
    "component quality": "A", "design level": "B", "work execution": "C", "indoor environment": "D",
    "outdoor environment": "E", "in-use conditions": "F", "maintenance": "G",
}  # fmt: skip


def acceptances(inventory: Inventory, subject_id: int) -> dict[str, str]:
    """Return the notes of a subject's accepted findings, by key."""
    return parse_notes(inventory.content(keys.ACCEPTED_FINDINGS, subject_id))


def accepted_key(notes: Mapping[str, str], fingerprint: str) -> str:
    """Return the key under which a finding is accepted, or its fingerprint if it is not."""
    partial = (key for key in notes if key.endswith(_UNKNOWN_REST) and fingerprint.startswith(key[:-1]))
    return fingerprint if fingerprint in notes else next(partial, fingerprint)


def acceptances_value(notes: Mapping[str, str]) -> Value | None:
    return Value(notes_text(notes)) if notes else None


def notes_text(notes: Mapping[str, str]) -> str:
    return json.dumps(notes, ensure_ascii=False, sort_keys=True) if notes else ""


def parse_notes(stored: str | None) -> dict[str, str]:
    try:
        notes = json.loads(stored) if stored else {}
    except ValueError:
        return {}
    return {_todays_key(key): str(note) for key, note in notes.items()} if isinstance(notes, dict) else {}


def _todays_key(key: str) -> str:
    if key.startswith(_DOUBTFUL) and key.endswith("."):
        for pattern, figures in _VERSION_1_DOUBTS.items():
            if match := re.fullmatch(pattern, key.removeprefix(_DOUBTFUL), re.DOTALL):
                return _DOUBTFUL + figures.format(*(_figure(match, group) for group in range(match.re.groups + 1)))
    return key


def _figure(match: re.Match[str], group: int) -> str:
    name = next((name for name, number in match.re.groupindex.items() if number == group), "")
    if name.startswith("years"):
        with suppress(Refusal):
            return f"{parse_life(match[group]).likely:.1f}"
    return _VERSION_1_FACTORS.get(match[group], "") if name == "factor" else match[group]
