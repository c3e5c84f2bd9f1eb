"""A surveyor's verdict: how it is checked and kept."""

import json
from pathlib import PurePosixPath, PureWindowsPath
from typing import Any

from ..method.inputs.history import Remedy, Urgency, Verdict
from ..support.messages import Refusal
from .kinds import refuse_unstorable
from .number_kinds import LONGEST_LIFE


def check_verdict(verdict: Verdict, year: int) -> None:
    if verdict.years_left is not None and not 0 <= verdict.years_left <= LONGEST_LIFE:
        raise Refusal("bad-years-left", years=verdict.years_left)
    if verdict.act_in is not None and not year <= verdict.act_in <= year + LONGEST_LIFE:
        raise Refusal("bad-year-to-act", act_in=verdict.act_in, year=year)
    if verdict.cost is not None and not 0 <= verdict.cost < 1e15:
        raise Refusal("bad-remedy-cost", cost=verdict.cost)
    for path in verdict.photos:
        refuse_unstorable(path)
        if PurePosixPath(path).is_absolute() or PureWindowsPath(path).anchor:
            raise Refusal("photo-not-relative", path=path)


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    return {name: each for name, each in verdict._asdict().items() if each not in (None, ())}


def read_verdict(stored: dict[str, Any] | str) -> Verdict:
    try:
        entry = json.loads(stored) if isinstance(stored, str) else stored
        kinds: dict[str, Any] = {
            "years_left": float,
            "act_in": int,
            "remedy": Remedy,
            "cost": float,
            "urgency": Urgency,
        }
        verdict = Verdict(**{name: kind(entry[name]) for name, kind in kinds.items() if name in entry})
        return verdict._replace(photos=tuple(map(str, entry.get("photos", ()))))
    except (AttributeError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise Refusal("not-records", noun="verdict") from error
