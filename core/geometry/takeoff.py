"""The quantities of a model's elements: from quantity sets, else from geometry, and only when they are asked for."""

from collections.abc import Collection, Mapping
from functools import cached_property

from ..ifc.raw import Model
from ..ifc.read.quantity_sets import StatedSizes
from ..ifc.roles import BARS, FILLINGS, RUNS
from ..method.inputs.impacts import Per
from ..method.inputs.inventory import Inventory, Role
from .meshes import Mesh, iter_meshes
from .sizes import Sizes, sizes_of

_BENT = 1.25  # a plate with this much more area than its largest side shows is folded or curved


class Takeoff:
    """A cache of measured sizes. No edit of ours changes a size, so keep it until another tool edits the model."""

    def __init__(self, model: Model, inventory: Inventory) -> None:
        self._model, self._inventory = model, inventory
        self._stated: dict[int, dict[Per, float]] = {}
        self._shapes: dict[int, dict[Per, float]] = {}
        self._with_area: set[int] = set()

    def measure(self, per: Per, element_ids: Collection[int]) -> Mapping[int, float]:
        """Return sizes in metres or kilograms. An assembly without one gets the sum of its parts, if all have one."""
        for id_ in element_ids:
            if id_ not in self._stated:
                self._stated[id_] = self._sizes.of_element(id_, self._inventory.elements[id_].type_id)
        sizes = {id_: self._stated[id_][per] for id_ in element_ids if per in self._stated[id_]}
        if per is not Per.MASS:
            rest = [id_ for id_ in element_ids if id_ not in sizes]
            meshed = self._with_area if per is Per.AREA else self._shapes
            self._mesh([id_ for id_ in rest if id_ not in meshed], with_area=per is Per.AREA)
            sizes |= {id_: self._shapes[id_][per] for id_ in rest if per in self._shapes[id_]}
        wholes = [id_ for id_ in element_ids if id_ not in sizes and id_ in self._parts and per is not Per.LENGTH]
        # The parts of a layered wall lie on each other, so their areas do not add up.
        wholes = [id_ for id_ in wholes if per is not Per.AREA or self._inventory.elements[id_].role is not Role.WALL]
        of_parts = self.measure(per, [part for id_ in wholes for part in self._parts[id_]]) if wholes else {}
        for id_ in wholes:
            if all(part in of_parts for part in self._parts[id_]):
                sizes[id_] = sum(of_parts[part] for part in self._parts[id_])
        return sizes

    def measure_all(self, element_ids: Collection[int]) -> None:
        """Measure ahead, so that no rate on these elements has to wait."""
        for per in (Per.AREA, Per.LENGTH, Per.VOLUME):
            self.measure(per, element_ids)

    def density(self, material_id: int) -> float | None:
        return self._densities.get(material_id)

    def fraction(self, element_id: int, material_id: int) -> float | None:
        return self._sizes.fractions(element_id, self._inventory.elements[element_id].type_id).get(material_id)

    @cached_property
    def _sizes(self) -> StatedSizes:
        return StatedSizes(self._model)

    @cached_property
    def _densities(self) -> dict[int, float]:
        return self._sizes.densities()

    @cached_property
    def _parts(self) -> dict[int, list[int]]:
        parts: dict[int, list[int]] = {}
        for id_, element in self._inventory.elements.items():
            if element.assembly_id is not None:
                parts.setdefault(element.assembly_id, []).append(id_)
        return parts

    def _mesh(self, element_ids: list[int], with_area: bool) -> None:
        """Keep each size as it comes, so that a job that was cancelled goes on where it stopped."""
        without_body = set(element_ids)
        for mesh in iter_meshes(self._model, element_ids):
            without_body.remove(mesh.element_id)
            self._keep(mesh.element_id, mesh._replace(vertices=mesh.vertices * self._sizes.kernel_scale), with_area)
        for id_ in without_body:
            self._keep(id_, None, with_area)

    def _keep(self, element_id: int, mesh: Mesh | None, with_area: bool) -> None:
        is_filling = self._inventory.subjects[element_id].ifc_class.startswith(FILLINGS)
        sizes = mesh and sizes_of(mesh, with_area and not is_filling)
        measured = self._shapes[element_id] = self._from_shape(element_id, sizes) if sizes else {}
        # The shape can include trim, and some exporters add the height of the sill to the overall height.
        if is_filling and (overall := self._sizes.overall_area(element_id)):
            measured[Per.AREA] = min(overall, measured.get(Per.AREA, overall))
        if with_area:
            self._with_area.add(element_id)

    def _from_shape(self, element_id: int, sizes: Sizes) -> dict[Per, float]:
        element, ifc_class = self._inventory.elements[element_id], self._inventory.subjects[element_id].ifc_class
        thickness = sum(layer.thickness or 0 for layer in element.build_up.layers)
        area = sizes.face
        if ifc_class.startswith(FILLINGS):
            area = sizes.box_face
        elif ifc_class.startswith(BARS):
            area = sizes.surface
        elif thickness and sizes.volume and 0 < _BENT * area < sizes.volume / thickness <= sizes.surface / 2:
            area = sizes.volume / thickness
        elif element.role in (Role.ROOF, Role.ROOFING) and sizes.top > _BENT * area:
            area = sizes.top
        length = sizes.level_length if ifc_class.startswith(RUNS) else sizes.longest
        measured = {Per.LENGTH: length, Per.AREA: area, Per.VOLUME: sizes.volume}
        # Rounded, so that like elements in different places are of one size.
        return {per: float(f"{size:.9g}") for per, size in measured.items() if size}
