"""What turns a score or a measured value into the share of life left: 1 as new, 0 at the replacement level."""

import math
import re
from dataclasses import dataclass

from ...support.messages import Refusal
from ...support.text import one_line
from ..numbers.notation import parse_number

_LONGEST_SCALE = 200  # characters
_ENDS = re.compile(r"(\S+?)\s*(?:\bto\b|[-–—]|\.\.)\s*(\S+)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ConditionScale:
    """A scale of scores. `text` defines it in full, so a score keeps its meaning when the project's default changes."""

    text: str
    best: float
    worst: float
    labels: tuple[str, ...] = ()  # best first
    halves: bool = False

    def share(self, score: str) -> float | None:
        """Return the share of life left, or None for a score that is not on the scale."""
        labels = [_bare(label) for label in self.labels]
        if _bare(score) in labels:
            number: float | None = labels.index(_bare(score))
        else:
            number = None if labels and self != TG else _number(score.removesuffix("%"))
        if number is None or not min(self.best, self.worst) <= number <= max(self.best, self.worst):
            return None
        return 0.5 ** (number - self.best) if self.halves else abs((number - self.worst) / (self.best - self.worst))


@dataclass(frozen=True, slots=True)
class Gauge:
    """A measured criterion runs straight from its as-new value to its limit."""

    unit: str
    as_new: float
    limit: float

    def __post_init__(self) -> None:
        if not math.isfinite(self.as_new - self.limit):
            raise Refusal("limits-not-finite")
        if self.as_new == self.limit:
            raise Refusal("limits-equal", limit=self.limit)

    @property
    def text(self) -> str:
        return f"{self.as_new:g} as new to a limit of {self.limit:g} {self.unit}".strip()

    def share(self, value: str) -> float | None:
        """Return the share of life left: above 1 if better than new, and below 0 past the limit."""
        number = _number(value)
        return None if number is None else (self.limit - number) / (self.limit - self.as_new)


ConditionBasis = ConditionScale | Gauge


def _labelled(text: str, *labels: str) -> ConditionScale:
    return ConditionScale(text, 0, len(labels) - 1, labels)


TG = _labelled("TG0 to TG3", "TG0", "TG1", "TG2", "TG3")
DUTCH = ConditionScale("Dutch 1 to 6", 1, 6, halves=True)
# With a line for each in a menu. A name starts with the best score.
BUILT_IN_SCALES = {
    ConditionScale("10 to 1", 10, 1): "10 is new, and 1 needs replacing",
    ConditionScale("1 to 10", 1, 10): "1 is new, and 10 needs replacing",
    ConditionScale("1 to 5", 1, 5): "1 is new, and 5 needs replacing",
    ConditionScale("0 to 4", 0, 4): "Degree 0 is new, and 4 needs replacing",
    TG: "TG0 is new, and TG3 needs replacing",
    _labelled("A to D", "A", "B", "C", "D"): "A is new, and D needs replacing",
    ConditionScale("100 to 0", 100, 0): "An index: 100 is new, and 0 needs replacing",
    DUTCH: "1 is new, and each step halves the life that is left",
}


def parse_scale(text: str) -> ConditionScale:
    """Parse a built-in scale, ends such as `6 to 1`, or scores such as `New; Worn; Spent`. `Name:` may come first."""
    text = one_line(text)
    if len(text) > _LONGEST_SCALE:
        raise Refusal("scale-too-long", limit=_LONGEST_SCALE)
    known = {_bare(scale.text): scale for scale in BUILT_IN_SCALES} | {"tg": TG, "dutch": DUTCH}
    if scale := known.get(re.sub(r"[-–—]|\.\.", "to", _bare(text))):
        return scale
    name, _, body = (part.strip() for part in text.rpartition(":"))
    start = f"{name}: " if name else ""
    if (ends := _ENDS.fullmatch(body)) and ";" not in body:
        best, worst = _number(ends[1]), _number(ends[2])
        if best is not None and worst is not None:
            if best == worst:
                raise Refusal("scale-ends-equal", text=text)
            return ConditionScale(f"{start}{best:.10g} to {worst:.10g}", best, worst)
    labels = [label.strip() for label in body.split(";" if ";" in body else ",") if label.strip()]
    if len(labels) < 2:
        raise Refusal("not-a-scale", text=text)
    if len({_bare(label) for label in labels}) < len(labels):
        raise Refusal("score-twice", text=text)
    return _labelled(start + "; ".join(labels), *labels)


def scale_named_by(score: str) -> ConditionScale | None:
    return TG if re.fullmatch(r"tg\d", _bare(score)) else None


def _bare(text: str) -> str:
    return "".join(text.split()).casefold()


def _number(text: str) -> float | None:
    try:
        number = parse_number(text)
    except Refusal:
        return None
    return number if math.isfinite(number) else None
