"""Which way the outer layer of each element faces: by its layer set's direction, or else by where it stands."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..ifc.raw import Model
from ..ifc.read.layer_directions import Direction, read_layer_directions
from ..method.inputs.inventory import Element, Inventory
from ..method.inputs.roles import ROOFS, ClassGroup, Nature
from ..method.lives.build_up import layers_from_outside
from ..method.lives.exposure import find_exposure
from ..method.numbers.distribution import Floats
from .meshes import Mesh, MeshSource

_UP, _DOWN = (0.0, 0.0, 1.0), (0.0, 0.0, -1.0)
_CLEAR_OF_ITSELF = 0.6  # metres from a wall's middle, where its rays start


class Facing(NamedTuple):
    """Roughly where an element's outer face looks. Its shape says exactly."""

    direction: Direction = _UP
    is_local: bool = False  # in the element's own axes
    is_level: bool = False  # its faces are its top and its underside, however it slopes or folds
    shows_core: bool = False  # at its edges

    def of(self, mesh: Mesh) -> Floats:
        direction = np.array(self.direction)
        return mesh.axes @ direction if self.is_local and mesh.axes is not None else direction


def find_facings(model: Model, inventory: Inventory, meshes: MeshSource) -> dict[int, Facing]:
    """Return the facing of each element that has several layers. Only outer walls that state none are meshed."""
    layered = {id_: each for id_, each in inventory.elements.items() if len(each.build_up.layers) > 1}
    stated = read_layer_directions(model) if layered else {}
    facings = {id_: _facing(inventory, id_, each, stated.get(id_)) for id_, each in layered.items()}
    facings |= dict.fromkeys(inventory.roof_pieces, Facing(_UP, is_level=True))

    def is_outer_wall(element_id: int) -> bool:
        is_wall = inventory.elements[element_id].class_group is ClassGroup.WALL
        return is_wall and find_exposure(inventory, element_id).is_outer

    if unknown := {id_ for id_, each in facings.items() if not each.is_local and is_outer_wall(id_)}:
        outwards = _outwards(meshes([id_ for id_ in inventory.elements if is_outer_wall(id_)]))
        facings |= {id_: Facing(outwards[id_], is_local=True) for id_ in unknown & outwards.keys()}
    return facings


def _facing(inventory: Inventory, element_id: int, element: Element, run: Direction | None) -> Facing:
    is_floor, is_layered = element.class_group is ClassGroup.FLOOR, element.build_up.is_layered
    layers = [each for each in layers_from_outside(inventory, element_id) if not each.is_air]
    if element.class_group in ROOFS:
        return Facing(_UP, is_level=True)
    if is_floor and is_layered and layers:
        # Exporters' directions cannot be trusted against a carpet, which lies on top.
        upness = (layers[0].nature is Nature.SURFACE) - (layers[-1].nature is Nature.SURFACE)
        if element.nature is Nature.GROUND_SLAB or upness:
            return Facing(_UP if upness > 0 else _DOWN, is_level=True, shows_core=True)
    if run is None or not is_layered:
        return Facing(_UP, is_level=is_floor, shows_core=is_floor)
    sense = -1 if layers_from_outside(inventory, element_id) is element.build_up.layers else 1
    return Facing((sense * run[0], sense * run[1], sense * run[2]), True, is_floor, is_floor)


def _outwards(walls: Iterable[Mesh]) -> Mapping[int, Direction]:
    """Look both ways from each outer wall, in plan. From its outer side, a line crosses an even number of others."""
    import shapely

    if not (meshes := list(walls)):
        return {}
    lines = np.array([_centre_line(mesh) for mesh in meshes])
    heights = np.array([(mesh.vertices[:, 2].min(), mesh.vertices[:, 2].max()) for mesh in meshes])
    # Off the middle, so that a ray does not meet the joint of two walls that face it.
    starts, along = 0.57 * lines[:, 0] + 0.43 * lines[:, 1], lines[:, 1] - lines[:, 0]
    across = along[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-9)
    reach, tree = np.ptp(lines.reshape(-1, 2), axis=0).sum() + 1, shapely.STRtree(shapely.linestrings(lines))
    scores = []
    for side in (across, -across):
        rays = shapely.linestrings(np.stack([starts + _CLEAR_OF_ITSELF * side, starts + reach * side], axis=1))
        ray, wall = tree.query(rays, predicate="intersects")
        level = heights[ray].mean(axis=1)
        crossed = np.bincount(ray[(heights[wall, 0] <= level) & (level < heights[wall, 1])], minlength=len(lines))
        is_inwards = ((starts - starts.mean(axis=0)) * side).sum(axis=1) < 0
        scores.append(4 * (crossed > 0) + 2 * (crossed % 2) + is_inwards)
    outwards = np.pad(np.where((scores[0] <= scores[1])[:, None], across, -across), ((0, 0), (0, 1)))
    # In the wall's own axes, so that it holds when the wall is turned.
    return {
        mesh.element_id: tuple((each if mesh.axes is None else each @ mesh.axes).round(6).tolist())
        for mesh, each in zip(meshes, outwards, strict=True)
    }


def _centre_line(wall: Mesh) -> Floats:
    plan = wall.vertices[:, :2]
    middle = (plan.min(axis=0) + plan.max(axis=0)) / 2
    along = np.linalg.eigh((plan - middle).T @ (plan - middle))[1][:, -1]
    reach = (plan - middle) @ along
    return middle + np.outer((reach.min(), reach.max()), along)
