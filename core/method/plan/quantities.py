"""How much of an element, or of one of its layers, a rate applies to. In metres and kilograms."""

from collections.abc import Collection, Mapping
from typing import Protocol

from ..inputs.impacts import Per
from ..inputs.inventory import BuildUp, Layer

QUANTITY_NAMES = {Per.LENGTH: "length", Per.AREA: "area", Per.VOLUME: "volume", Per.MASS: "mass"}
_MISFIT = 1.25
_MOST_METAL = 0.02  # m³ for each m² of surface; the heaviest common rolled sections have less


class Quantities(Protocol):
    """A source of sizes. It is asked only for what a rate needs, and leaves out what it cannot tell."""

    def measure(self, per: Per, element_ids: Collection[int]) -> Mapping[int, float]: ...

    def measure_all(self, element_ids: Collection[int]) -> None:
        """Measure ahead, in one pass."""

    def usual_basis(self, element_id: int) -> Per:
        """Return the unit in which a bill would list an element."""

    def set_aside_count(self) -> int:
        """Count the stated quantities that were asked for, and not believed."""

    def density(self, material_id: int) -> float | None: ...

    def fraction(self, element_id: int, material_id: int) -> float | None:
        """Return a constituent's share of the volume."""

    def floor_area(self) -> float | None:
        """Return the area of the floors of all storeys."""


class NoQuantities:
    def measure(self, per: Per, element_ids: Collection[int]) -> Mapping[int, float]:
        return {}

    def measure_all(self, element_ids: Collection[int]) -> None:
        return

    def usual_basis(self, element_id: int) -> Per:
        return Per.ITEM

    def set_aside_count(self) -> int:
        return 0

    def density(self, material_id: int) -> float | None:
        return None

    def fraction(self, element_id: int, material_id: int) -> float | None:
        return None

    def floor_area(self) -> float | None:
        return None


# A layer, or None for the whole element, and the basis of a rate.
Need = tuple[Layer | None, Per]


def find_quantities(
    source: Quantities, build_up: BuildUp, need: Need, element_ids: Collection[int]
) -> Mapping[int, float]:
    """Return the quantity that a rate needs, for those of these like elements that have one."""
    layer, per = need
    if per is Per.ITEM or not element_ids:
        return dict.fromkeys(element_ids, 1.0)
    if per in (Per.LENGTH, Per.AREA) or (per is Per.VOLUME and layer is None):
        return source.measure(per, element_ids)
    if per is Per.VOLUME and layer:
        return _layer_volumes(source, build_up, layer, element_ids)
    solids = [each for each in build_up.layers if not each.is_air]
    stated = source.measure(per, element_ids) if layer is None or solids == [layer] else {}
    rest = [id_ for id_ in element_ids if id_ not in stated]
    parts = solids if layer is None else [layer]
    densities = [each.material_id and source.density(each.material_id) for each in parts]
    if not (rest and parts and all(densities)):
        return stated
    volumes = [_layer_volumes(source, build_up, each, rest) for each in parts]
    weighed = {
        id_: sum(volume[id_] * (density or 0) for volume, density in zip(volumes, densities, strict=True))
        for id_ in rest
        if all(id_ in volume for volume in volumes)
    }
    return {**stated, **weighed}


def hollow_volumes(source: Quantities, volumes: Mapping[int, float], wall: float) -> Mapping[int, float]:
    """Return the metal in sections. One that is too stout to be solid is a tube that was drawn without its hole."""
    areas = source.measure(Per.AREA, volumes)
    return {
        id_: areas[id_] * wall if id_ in areas and volume > _MOST_METAL * areas[id_] else volume
        for id_, volume in volumes.items()
    }


def _layer_volumes(
    source: Quantities, build_up: BuildUp, layer: Layer, element_ids: Collection[int]
) -> Mapping[int, float]:
    volumes = source.measure(Per.VOLUME, element_ids)
    if not layer.thickness:
        if len(build_up.layers) == 1:
            return volumes
        shares = {id_: source.fraction(id_, layer.material_id or 0) for id_ in volumes}
        return {id_: volumes[id_] * share for id_, share in shares.items() if share}
    whole = sum(each.thickness or 0 for each in build_up.layers)
    solid = sum(each.thickness or 0 for each in build_up.layers if not each.is_air)
    # Thicknesses that do not fit the element, as in the wrong unit, still give each layer's share of it.
    from_area = {
        id_: area * layer.thickness
        for id_, area in source.measure(Per.AREA, element_ids).items()
        if id_ not in volumes or solid / _MISFIT <= volumes[id_] / area <= whole * _MISFIT
    }
    return {id_: volume * layer.thickness / whole for id_, volume in volumes.items()} | from_area
