"""The quantities of a model's elements, measured when they are first asked for. The shape is their judge."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cached_property

from ..ifc.classes import CURTAIN_WALL, FILLINGS, WALL
from ..ifc.raw import Model
from ..ifc.read.quantity_sets import StatedSizes
from ..method.inputs.impacts import Per
from ..method.inputs.inventory import Inventory
from ..method.inputs.roles import FABRIC, ClassGroup
from .floors import measure_floor_area
from .judging import TrustedSizes, judge
from .measuring import measure_shape, measure_together, usual_basis
from .meshes import Mesh, MeshSource, kernel_meshes

_WITHOUT_TRIM = 0.7
_SHEETS = (*FABRIC, ClassGroup.FINISH)


class Takeoff:
    """A cache of measured sizes. No edit of ours changes a size, so keep it until another tool edits the model.

    `meshes` is where shapes come from, by default the geometry kernel.
    """

    def __init__(self, model: Model, inventory: Inventory, meshes: MeshSource | None = None) -> None:
        self._model, self._inventory, self.meshes = model, inventory, meshes or kernel_meshes(model)
        self._judged: dict[int, TrustedSizes] = {}
        self._set_aside: set[tuple[int, Per]] = set()

    def measure(self, per: Per, element_ids: Collection[int]) -> Mapping[int, float]:
        """Return sizes in metres or kilograms. An assembly with no shape is measured by its pieces."""
        self.measure_all(element_ids)
        judged = {id_: self._judged[id_] for id_ in element_ids}
        self._set_aside.update((id_, per) for id_, each in judged.items() if per in each.set_aside)
        return {id_: each.sizes[per] for id_, each in judged.items() if per in each.sizes}

    def measure_all(self, element_ids: Collection[int]) -> None:
        """Measure ahead, so that no rate on these elements has to wait."""
        if not (wanted := [id_ for id_ in element_ids if id_ not in self._judged]):
            return
        merged = {id_: self._descendants(id_) for id_ in wanted if id_ in self._pieces}
        waiting = {*wanted, *(piece for pieces in merged.values() for piece in pieces if piece not in self._judged)}
        merged = {id_: self._descendants(id_) for id_ in waiting if id_ in self._pieces and self._is_merged(id_)}
        kept: dict[int, Mesh | None] = dict.fromkeys(piece for pieces in merged.values() for piece in pieces)
        # Each size is kept as it comes, so that a job that was cancelled goes on where it stopped.
        for mesh in self.meshes(waiting | kept.keys()):
            id_, mesh = mesh.element_id, mesh._replace(vertices=mesh.vertices * self._stated.kernel_scale)
            if id_ in kept:
                kept[id_] = mesh
            if id_ in waiting and (shape := measure_shape(mesh, self._class_of(id_), self._inventory.elements[id_])):
                self._keep(id_, shape)
        # Pieces go before their assemblies.
        for id_ in sorted(waiting - self._judged.keys(), key=lambda each: len(self._descendants(each))):
            meshes = [found for piece in merged.get(id_, ()) if (found := kept[piece])]
            together = measure_together(meshes, self._class_of(id_), self._inventory.elements[id_]) if meshes else {}
            self._keep(id_, self._sum_of_pieces(id_) | together if id_ in self._pieces else {})

    def usual_basis(self, element_id: int) -> Per:
        return usual_basis(self._class_of(element_id), self._inventory.elements[element_id])

    def set_aside_count(self) -> int:
        return len(self._set_aside)

    def density(self, material_id: int) -> float | None:
        return self._densities.get(material_id)

    def fraction(self, element_id: int, material_id: int) -> float | None:
        return self._stated.fractions(element_id, self._inventory.elements[element_id].type_id).get(material_id)

    def floor_area(self) -> float | None:
        return self._floor_area

    @cached_property
    def _floor_area(self) -> float | None:
        return measure_floor_area(self._inventory, self.meshes, self._stated.kernel_scale)

    @cached_property
    def _stated(self) -> StatedSizes:
        return StatedSizes(self._model)

    @cached_property
    def _densities(self) -> dict[int, float]:
        return self._stated.densities()

    @cached_property
    def _pieces(self) -> dict[int, list[int]]:
        pieces = defaultdict(list)
        for id_, element in self._inventory.elements.items():
            if element.assembly_id is not None:
                pieces[element.assembly_id].append(id_)
        return dict(pieces)

    def _descendants(self, element_id: int) -> list[int]:
        found = list(self._pieces.get(element_id, ()))
        for piece in found:
            found += self._pieces.get(piece, ())
        return found

    def _class_of(self, element_id: int) -> str:
        return self._inventory.subjects[element_id].ifc_class

    def _is_merged(self, element_id: int) -> bool:
        return self._class_of(element_id).startswith((WALL, CURTAIN_WALL))

    def _sum_of_pieces(self, element_id: int) -> dict[Per, float]:
        pieces = [self._judged[id_].sizes for id_ in self._pieces[element_id]]
        added = (
            (Per.VOLUME, Per.MASS) if self._class_of(element_id).startswith(WALL) else (Per.AREA, Per.VOLUME, Per.MASS)
        )
        return {per: sum(each[per] for each in pieces) for per in added if all(per in each for each in pieces)}

    def _keep(self, element_id: int, shape: dict[Per, float]) -> None:
        element = self._inventory.elements[element_id]
        # The shape can include trim. The overall size can include the sill's height, or be a rooflight's side view.
        if self._class_of(element_id).startswith(FILLINGS) and (overall := self._stated.overall_area(element_id)):
            outline = shape.get(Per.AREA, overall)
            shape[Per.AREA] = overall if _WITHOUT_TRIM * outline <= overall <= outline else outline
        stated = self._stated.of_element(element_id, element.type_id)
        thickness = sum(layer.thickness or 0 for layer in element.build_up.layers)
        self._judged[element_id] = judge(stated, shape, thickness, element.class_group in _SHEETS)
