"""The years to which a user has pinned replacements, and the text in which a model keeps them."""

import json
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ...support.messages import Refusal
from . import keys
from .inventory import Inventory


class Pin(NamedTuple):
    global_id: str
    part: str
    due: int  # tells which of the part's replacements it is
    year: int


def stored_pins(inventory: Inventory) -> list[Pin]:
    try:
        entries = json.loads(inventory.setting(keys.PINS, "[]"))
        return [
            Pin(str(on), str(each["part"]), int(each["due"]), int(each["year"]))
            for each in entries
            for on in each["on"]
        ]
    except (KeyError, OverflowError, RecursionError, TypeError, ValueError) as error:
        raise Refusal("damaged-setting", name="PinnedJobs") from error


def pins_text(pins: Iterable[Pin]) -> str:
    alike = defaultdict(list)
    for global_id, *rest in pins:
        alike[tuple(rest)].append(global_id)
    entries = [dict(zip(Pin._fields[1:], rest, strict=True)) | {"on": ids} for rest, ids in alike.items()]
    return json.dumps(entries, ensure_ascii=False) if entries else ""
