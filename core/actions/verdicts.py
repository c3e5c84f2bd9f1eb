"""A surveyor's verdict as it is typed, with its photographs."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from ..fields.impact_kinds import Amount
from ..fields.kinds import Count
from ..method.inputs.history import Remedy, Urgency, Verdict
from ..method.inputs.impacts import COST
from ..method.inputs.inventory import Inventory
from ..method.numbers.notation import parse_life
from ..support.files import real_path
from ..support.messages import Refusal, about
from ..support.text import one_line, squash

PHOTO_ENDINGS = (".jpg", ".jpeg", ".png", ".webp")
_Word = TypeVar("_Word")
_REMEDIES = {"replacement": Remedy.REPLACE, "renew": Remedy.REPLACE} | {each.value: each for each in Remedy}
_URGENCIES = {"high": Urgency.URGENT, "medium": Urgency.NORMAL} | {each.value: each for each in Urgency}


def parse_verdict(
    years_left: object = "", act_in: object = "", remedy: object = "", cost: object = "", urgency: object = ""
) -> Verdict:
    """Read what a surveyor concludes, for `record_inspection`.

    >>> parse_verdict(act_in=2028, remedy="repair", cost="450", urgency="urgent")
    """
    left, year, price = map(one_line, (years_left, act_in, cost))
    with about("Years left"):
        years = (0.0 if re.fullmatch(r"0+([.,]0+)?( years?)?", left) else parse_life(left).likely) if left else None
    with about("Year to act"):
        when = Count().parse(year) if year else None
    with about("Cost"):
        amount = Amount(COST).parse(price).likely if price else None
    return Verdict(years, when, _word("Remedy", remedy, _REMEDIES), amount, _word("Urgency", urgency, _URGENCIES))


def _word(label: str, text: object, known: dict[str, _Word]) -> _Word | None:
    if (word := squash(one_line(text))) and word not in known:
        with about(label):
            raise Refusal("not-one-of", text=text, options=", ".join(dict.fromkeys(map(str, known.values()))))
    return known.get(word)


def photo_paths(inventory: Inventory, photos: Iterable[str], folder: str = "") -> tuple[str, ...]:
    """Name photographs from the model's folder. They are looked for from `folder`, and then from the model's."""
    paths = []
    for name in filter(None, (str(each).strip() for each in photos)):
        if not inventory.folders:
            raise Refusal("save-before-photos")
        if Path(name).suffix.lower() not in PHOTO_ENDINGS:
            raise Refusal("not-a-photo", name=name, options=", ".join(PHOTO_ENDINGS))
        candidates = (Path(each, name.replace("\\", "/")) for each in filter(None, (folder, inventory.folders[0])))
        if (file := next(filter(os.path.isfile, candidates), None)) is None:
            raise Refusal("no-such-file", path=name)
        try:
            paths.append(Path(os.path.relpath(real_path(file), inventory.folders[0])).as_posix())
        except ValueError as error:  # on Windows, no relative path leads to another drive
            raise Refusal("photo-not-relative", path=name) from error
    return tuple(dict.fromkeys(paths))
