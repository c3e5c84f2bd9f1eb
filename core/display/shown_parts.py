"""Which of an element's parts a colour stands for."""

from collections.abc import Sequence
from typing import NamedTuple

from ..method.inputs.roles import INDOOR_FACES, Nature, Role
from ..method.lives.estimate import Estimate, Part
from ..method.lives.results import PartResult, Result, urgency

LAYERS = {
    "faces": "Each face its own",
    "shortest": "Shortest layer",
    "outer": "Outer face",
    "core": "Core",
    "inner": "Inner face",
}
# Each step of peeling, and the roles that it takes off besides those before it.
_STEPS: dict[str, tuple[str, tuple[Role, ...]]] = {
    "none": ("Whole building", ()),
    "envelope": ("Envelope off", (Role.ENVELOPE, Role.SITE, Role.NONE)),
    "finishes": ("Finishes off", (Role.FINISH, Role.DECORATION)),
    "fit-out": ("Fit-out off", (Role.FIT_OUT, Role.LOOSE)),
    "services": ("Structure only", (Role.SERVICES,)),
}
PEELS = {key: label for key, (label, _) in _STEPS.items()}
_PEELED = {
    key: frozenset(role for _, roles in [*_STEPS.values()][: at + 1] for role in roles) for at, key in enumerate(_STEPS)
}
_TO_FRONT, _TO_BACK = "front", "back"
FACES = (_TO_FRONT, _TO_BACK, "core")  # in the order of a surface's sides


class PartChoice(NamedTuple):
    """`layer` is one of LAYERS or FACES, a position in the build-up, or the names of the parts to prefer."""

    layer: str | int | frozenset[str] = "shortest"
    peel: str = "none"

    @property
    def is_whole(self) -> bool:
        return self.layer in ("faces", "shortest") and self.peel == "none"

    def left(self, estimate: Estimate) -> tuple[Part, ...]:
        """Return the parts that have not been peeled off, looking through decoration."""
        peeled = _PEELED[self.peel]
        return tuple(each for each in estimate.lasting if each.role not in peeled) if peeled else estimate.lasting

    def part(self, estimate: Estimate) -> Part:
        layer, left = self.layer, self.left(estimate) or estimate.lasting
        if isinstance(layer, int):
            return estimate.parts[layer]
        if layer == "core" and (self.peel == "none" or estimate.core in left):
            return estimate.core
        if len(left) == 1:
            return left[0]
        if layer in (_TO_FRONT, _TO_BACK) and (face := _face(estimate, left, layer == _TO_FRONT)):
            return face
        if layer in ("outer", "inner") and estimate.is_layered:
            return left[0 if layer == "outer" else -1]
        return min(self._preferred(left), key=lambda each: each.estimated_life or float("inf"))

    def ageing(self, result: Result) -> PartResult:
        """Return the part that shows an element's age. Where dates differ, the shortest need not be due first."""
        if self.is_whole:
            return result.first_due
        if self.layer in ("faces", "shortest") or isinstance(self.layer, frozenset):
            rivals = [result.of(each) for each in self._preferred(self.left(result.estimate)) if each.estimated_life]
            return min(rivals, key=urgency, default=result.of(self.part(result.estimate)))
        return result.of(self.part(result.estimate))

    def _preferred(self, parts: Sequence[Part]) -> Sequence[Part]:
        names = self.layer if isinstance(self.layer, frozenset) else ()
        return [each for each in parts if each.layer and each.layer.name in names] or parts


def _face(estimate: Estimate, parts: Sequence[Part], is_front: bool) -> Part | None:
    """Return the part that one face shows. A green roof shows its membrane, and not the soil and fleece on it."""

    def nature(part: Part) -> Nature | None:
        return part.layer.nature if part.layer else None

    shown = [each for each in parts if each.life or nature(each) not in (Nature.FILL, Nature.BARRIER)] or parts
    if estimate.is_layered:
        is_ballast = is_front and (nature(shown[0]) is Nature.BARRIER or not shown[0].life)
        coverings = [each for each in shown if is_ballast and each.life and nature(each) is Nature.COVERING]
        return (coverings or shown)[0 if is_front else -1]
    if len({each.role for each in shown}) == 1:
        return None  # the frame and the glass of a window
    # Constituents have no order, so their roles say where they are.
    if is_front and estimate.exposure.is_outer:
        skins = [each for each in shown if each.role is Role.ENVELOPE]
        skins.sort(key=lambda each: nature(each) is Nature.BARRIER)
    else:
        skins = [each for each in shown if each.role is Role.FINISH and nature(each) in INDOOR_FACES]
        skins = [each for each in skins if is_front or nature(each) is not Nature.SURFACE]
        skins.sort(key=lambda each: nature(each) is not Nature.SURFACE)
    return next(iter(skins), estimate.core if estimate.core in shown else None)
