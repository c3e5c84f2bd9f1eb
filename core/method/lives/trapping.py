"""Layers that cannot be replaced without taking off a longer-lived one."""

from collections.abc import Iterator
from typing import NamedTuple

from .estimate import Estimate, Part


class Trap(NamedTuple):
    part: Part
    covers: list[Part]  # all that must come off
    cover: Part  # the longest-lived of those


def find_traps(estimate: Estimate) -> Iterator[Trap]:
    """Yield each trapped layer. It is reached through the side that has less to lose, and never from below ground."""
    layers = [each for each in estimate.solids if each.estimated_life] if estimate.is_layered else []
    for at, part in enumerate(layers[1:-1], 1):
        sides = [side for side in (layers[:at], layers[at + 1 :]) if all(each.is_reachable for each in side)]
        covers = min(sides, key=lambda side: max(map(_life, side)), default=[])
        cover = max(covers, key=_life, default=part)
        if part.is_reachable and not (part.is_upkeep or part.is_enduring) and round(_life(cover) - _life(part), 9) > 0:
            yield Trap(part, covers, cover)


def _life(part: Part) -> float:
    return part.estimated_life or 0.0
