"""Which of the quantities that a model states can be believed. Exporters have many ways to be wrong."""

from collections.abc import Mapping
from math import inf, prod
from typing import NamedTuple

from ..ifc.read.quantity_sets import Quantity, StatedSet
from ..method.inputs.impacts import Per

_TOLERANCE = 0.1
_BOTH_FACES = 1.8  # a set's own figures may differ by less: air gaps, and joints with other walls
# No one element is larger. Such a figure is in millimetres.
_LARGEST = {Per.LENGTH: 5e3, Per.AREA: 1e5, Per.VOLUME: 1e5, Per.MASS: 1e9}
_THINNEST, _THICKEST, _TALLEST = 0.0005, 1.5, 30  # metres, of a wall or a slab
_LIGHTEST, _HEAVIEST = 1, 23_000  # kg/m³: air, and the densest metal


class TrustedSizes(NamedTuple):
    sizes: dict[Per, float]
    set_aside: frozenset[Per]  # where the quantity that would have counted was not believed


def judge(stated: StatedSet, shape: Mapping[Per, float], thickness: float, is_sheet: bool) -> TrustedSizes:
    """Return an element's sizes. A stated one counts if it agrees with the shape or, with none, with its own set."""
    thickness = thickness if _THINNEST <= thickness <= _THICKEST else 0
    believed = _consistent(stated, shape, thickness if is_sheet else None)
    sizes = dict(shape)
    for per, quantities in stated.quantities.items():
        fitting = believed[per]
        if per in shape:
            fitting = [each for each in quantities if abs(each.size - shape[per]) <= _TOLERANCE * shape[per]]
        believed[per] = fitting
        sizes |= {per: fitting[0].size} if fitting else {}
    if Per.MASS in sizes and Per.VOLUME in sizes and not _LIGHTEST <= sizes[Per.MASS] / sizes[Per.VOLUME] <= _HEAVIEST:
        believed[Per.MASS] = []
        del sizes[Per.MASS]
    set_aside = frozenset(per for per, quantities in stated.quantities.items() if believed[per][:1] != quantities[:1])
    depth = stated.sides.get("width", 0) or thickness
    if is_sheet and 0 < depth <= _THICKEST and Per.AREA in set_aside and Per.AREA not in sizes and Per.VOLUME in sizes:
        sizes[Per.AREA] = sizes[Per.VOLUME] / depth
    return TrustedSizes(sizes, set_aside)


def _consistent(stated: StatedSet, shape: Mapping[Per, float], thickness: float | None) -> dict[Per, list[Quantity]]:
    """Return the quantities that the rest of their set allows. `thickness` is None for what is not a sheet."""
    sides = sorted(each for each in stated.sides.values() if each < _LARGEST[Per.LENGTH])
    outline = stated.sides.get("length", 0) * stated.sides.get("height", 0) or (
        prod(sides[-2:]) if len(sides) > 2 else 0
    )
    outline = max(outline, prod(sides[-2:])) if outline else 0
    limits = dict(_LARGEST)
    if thickness is not None and outline:
        limits[Per.AREA] = min(limits[Per.AREA], outline * (1 + _TOLERANCE))
    if len(sides) > 2:
        limits[Per.VOLUME] = min(limits[Per.VOLUME], prod(sides[-3:]) * (1 + _TOLERANCE))
    believed = {per: _within(stated.quantities.get(per, []), limits[per]) for per in _LARGEST}
    area = shape.get(Per.AREA) or next((each.size for each in believed[Per.AREA]), 0)
    if thickness is None or not (area and believed[Per.VOLUME]):
        return believed
    volume, width = believed[Per.VOLUME][0].size, sides[0] if len(sides) > 2 or "width" in stated.sides else 0
    implied, depth = volume / area, width or thickness
    if implied > _TALLEST or (Per.AREA in shape and depth and implied > _BOTH_FACES * depth):
        believed[Per.VOLUME] = _within(believed[Per.VOLUME], area * (_BOTH_FACES * depth or _THICKEST))
    # Layers are a weak witness. They show a footprint or both faces; any other misfit is more likely their own.
    elif depth and (width or implied > _THICKEST or 1 / 2.2 < implied / depth < 1 / _BOTH_FACES):
        expected = volume / depth
        believed[Per.AREA] = [
            each for each in believed[Per.AREA] if 1 / _BOTH_FACES < each.size / expected < _BOTH_FACES
        ]
    return believed


def _within(quantities: list[Quantity], limit: float) -> list[Quantity]:
    """Drop what is above a limit, and a net quantity that is above the gross one."""
    possible = [each for each in quantities if each.size <= limit]
    gross = {each.name.removeprefix("gross"): each.size for each in possible if each.name.startswith("gross")}
    nets = (each for each in possible if each.name.startswith("net"))
    excessive = [each for each in nets if each.size > 1.02 * gross.get(each.name.removeprefix("net"), inf)]
    return [each for each in possible if each not in excessive]
