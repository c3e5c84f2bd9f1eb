"""What the weather can reach in a building, whichever way it comes from."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.meshes import Mesh, MeshSource, kernel_meshes
from ..geometry.open_faces import SurfacePoints, cast, open_faces, sample
from ..geometry.open_rooms import are_in_open_rooms
from ..geometry.rays import Obstacles, Points
from ..geometry.solids import area_vectors
from ..ifc.classes import FILLINGS
from ..ifc.raw import Model
from ..ifc.read.georeference import true_north
from ..ifc.read.shapes import shapes_checksum
from ..method.inputs.inventory import Inventory, Kind
from ..method.inputs.roles import FABRIC, ROOFS, ClassGroup, Nature, Role
from ..method.lives.assessment import Assessment
from ..method.lives.driving_rain import Face
from ..method.lives.exposure import assumed_exposure
from ..method.numbers.distribution import Floats
from ..support.messages import Refusal

_SKIN = (*FABRIC, ClassGroup.FACADE, ClassGroup.DOOR)
_GIVE_NO_SHELTER = (ClassGroup.FURNITURE, ClassGroup.SERVICE)
_UPRIGHT = (ClassGroup.WALL, ClassGroup.FACADE)
_LEAST_OPEN = 0.12  # of an element's surface
_FEWEST_OPEN = 3  # points, to judge a window's own shelter by
_SKIN_POINTS, _OTHER_POINTS = 48, 16
_LEAST_TRIANGLE = 0.002  # m²; handles and bolts stop no rain
_LEAST_SURROUNDINGS = 50  # m² in plan
_PLAINEST_TREE = 200  # triangles
_UP = np.array((0.0, 0.0, 1.0))


class WeatherSurvey(NamedTuple):
    faces: dict[int, list[Face]]  # of the elements that are outdoors
    buried: frozenset[int]
    surveyed: frozenset[int]  # all that have a shape, or pieces with one
    shapes: str  # a checksum
    lacks_roof: bool


def survey_checksum(shapes: str, north: float) -> str:
    return f"{shapes} {north:.1f}"


def survey_weather(
    parts: Sequence[tuple[Model, Assessment]], meshes: Sequence[MeshSource] = (), shapes: str = ""
) -> WeatherSurvey:
    """Cast rays against a building. The first model is surveyed, and any others only shelter it.

    `shapes` is the first one's checksum, if that is at hand.
    """
    (model, assessment), sources = parts[0], meshes or [kernel_meshes(each) for each, _ in parts]
    inventory, north = assessment.inventory, true_north(model)
    every = [
        (each, _meshes(each, source, is_own=each is assessment))
        for (_, each), source in zip(parts, sources, strict=True)
    ]
    if not (own := [mesh for mesh in every[0][1] if mesh.element_id in assessment.in_scope]):
        raise Refusal("weather-needs-shapes")
    # Single precision holds only near the origin.
    origin = np.median([mesh.vertices[0] for mesh in own], axis=0)
    own = [_moved(mesh, origin) for mesh in own]
    groups = [inventory.elements[mesh.element_id].class_group for mesh in own]
    around = [_moved(mesh, origin) for each, found in every for mesh in found if _is_surroundings(each, mesh)]
    built = [_moved(mesh, origin) for each, found in every for mesh in found if _is_built(each, mesh.element_id)]
    obstacles = Obstacles(_triangles([*around, *built]))
    walls = [_moved(mesh, origin) for each, found in every for mesh in found if _group(each, mesh) in _UPRIGHT]
    has_roof = any(_group(each, mesh) in ROOFS for each, found in every for mesh in found)
    if not (walls or has_roof):
        raise Refusal("weather-needs-building")

    samples = sample(own, [_SKIN_POINTS if group in _SKIN else _OTHER_POINTS for group in groups])
    heights = samples.points[:, 2].astype(np.float64) - _ground_level(inventory, own, walls or own, -origin[2])
    is_buried = _are_buried(assessment, samples, heights, Obstacles(_triangles(filter(_is_flat, around))))
    is_indoors = np.zeros_like(is_buried) if has_roof else are_in_open_rooms(samples.points, walls, obstacles)
    reach = cast(samples, ~is_buried & ~is_indoors, obstacles, north)
    least_open = {mesh.element_id: _least_open(inventory, mesh.element_id) for mesh in own}
    wholes = {mesh.element_id: list(inventory.assemblies(inventory.elements[mesh.element_id])) for mesh in own}
    ids, counts = np.unique(samples.ids, return_counts=True)
    buried = ids[2 * np.bincount(np.searchsorted(ids, samples.ids), is_buried) > counts]
    return WeatherSurvey(
        _with_hosts(inventory, dict(open_faces(samples, reach, heights, north, least_open, wholes))),
        frozenset(buried.tolist()),
        frozenset(ids.tolist()).union(*wholes.values()),
        survey_checksum(shapes or shapes_checksum(model), north),
        bool(is_indoors.any()),
    )


def _group(assessment: Assessment, mesh: Mesh) -> ClassGroup | None:
    is_counted = mesh.element_id in assessment.in_scope
    return assessment.inventory.elements[mesh.element_id].class_group if is_counted else None


def _least_open(inventory: Inventory, element_id: int) -> float:
    """Less will do where the model agrees, but not for a floor, which may show no more than its edge."""
    if (
        inventory.elements[element_id].class_group is ClassGroup.FLOOR
        or not assumed_exposure(inventory, element_id).is_exposed
    ):
        return _LEAST_OPEN
    return 0.01 if inventory.subjects[element_id].ifc_class.startswith(FILLINGS) else _LEAST_OPEN / 2


def _with_hosts(inventory: Inventory, faces: dict[int, list[Face]]) -> dict[int, list[Face]]:
    """A window or a door looks the way that its wall does, whatever its reveals do."""
    for id_ in [each for each in faces if inventory.subjects[each].ifc_class.startswith(FILLINGS)]:
        # Of a wall behind cladding, only the reveals are open, and they are less than the window itself.
        of_host = [each for each in faces.get(inventory.hosts.get(id_, 0), []) if each.points >= faces[id_][0].points]
        alike = [each for each in faces[id_] if each.points >= _FEWEST_OPEN and any(map(each.looks_like, of_host))]
        faces[id_] = alike or of_host or faces[id_][:1]
    return faces


def _meshes(assessment: Assessment, source: MeshSource, is_own: bool) -> list[Mesh]:
    inventory = assessment.inventory
    ids = (id_ for id_ in assessment.results if is_own or inventory.elements[id_].class_group not in _GIVE_NO_SHELTER)
    places = (each.id for each in inventory.of_kind(Kind.SITE, Kind.BUILDING))
    return sorted(
        source([*(id_ for id_ in ids if not inventory.is_to_go(id_)), *places]), key=lambda each: each.element_id
    )


def _moved(mesh: Mesh, origin: Floats) -> Mesh:
    return mesh._replace(vertices=np.subtract(mesh.vertices, origin))


def _is_built(assessment: Assessment, id_: int) -> bool:
    """What the user has left out, such as the house next door, still gives shelter."""
    element = assessment.inventory.elements.get(id_)
    return element is not None and element.nature is not Nature.SCENERY and element.class_group not in _GIVE_NO_SHELTER


def _is_surroundings(assessment: Assessment, mesh: Mesh) -> bool:
    """Tell the terrain and the blocks of neighbours from trees and cars, which cannot be relied on."""
    inventory = assessment.inventory
    if (element := inventory.elements.get(mesh.element_id)) is None:
        return inventory.subjects[mesh.element_id].kind is Kind.SITE or _is_mass(inventory, mesh)
    is_large = element.nature is Nature.SCENERY and np.ptp(mesh.vertices[:, :2], axis=0).prod() > _LEAST_SURROUNDINGS
    return is_large and (_is_flat(mesh) or len(mesh.triangles) < _PLAINEST_TREE)


def _is_mass(inventory: Inventory, mesh: Mesh) -> bool:
    """A building with a shape of its own is a neighbour, unless it has storeys: then that shape would wrap them."""
    return mesh.element_id not in inventory.parents.values()


def _is_flat(mesh: Mesh) -> bool:
    width, depth, height = np.ptp(mesh.vertices, axis=0).tolist()
    return height < 0.5 * min(width, depth)


def _triangles(meshes: Iterable[Mesh]) -> Points:
    corners = np.concatenate([np.zeros((0, 3, 3)), *(mesh.vertices[mesh.triangles] for mesh in meshes)]).astype(
        np.float32
    )
    return corners[np.linalg.norm(area_vectors(corners), axis=1) > _LEAST_TRIANGLE]


def _ground_level(inventory: Inventory, meshes: Sequence[Mesh], walls: Sequence[Mesh], zero: float) -> float:
    """Take the model's zero, or an outer door just below it. A building that stands elsewhere has its lowest door's."""
    lowest, highest = min(mesh.vertices[:, 2].min() for mesh in walls), max(mesh.vertices[:, 2].max() for mesh in walls)
    doors = (mesh for mesh in meshes if inventory.elements[mesh.element_id].class_group is ClassGroup.DOOR)
    sills = [mesh.vertices[:, 2].min() for mesh in doors if assumed_exposure(inventory, mesh.element_id).is_exposed]
    if lowest <= zero + 0.5 and zero + 1 < highest:
        return float(min([zero, *(each for each in sills if each > zero - 1.5)]))
    return float(min(sills, default=lowest) if min(sills, default=lowest) < lowest + 8 else lowest)


def _are_buried(
    assessment: Assessment, samples: SurfacePoints, heights: Floats, terrain: Obstacles
) -> NDArray[np.bool_]:
    """The terrain decides where there is some. It has a hole for the building, so look a little to each side."""
    sides = [samples.points + step * samples.normals for step in (np.float32(0.3), np.float32(-0.3))]
    is_under = ~terrain.are_open(samples.points, _UP)
    is_over = ~(terrain.are_open(sides[0], -_UP) & terrain.are_open(sides[1], -_UP))
    results, elements = assessment.results, assessment.inventory.elements
    ids, of = np.unique(samples.ids, return_inverse=True)
    is_site = np.array([results[id_].estimate.role in (Role.SITE, Role.DECORATION) for id_ in ids.tolist()])[of]
    is_base = np.array([elements[id_].nature is Nature.FOUNDATION for id_ in ids.tolist()])[of]
    # A terrace or a step may lie a little below the floor.
    depth = np.where(is_base, -0.05, np.where(np.abs(samples.normals[:, 2]) > 0.7, 0.6, 0.1))
    return ~is_site & (is_under | (~is_over & (heights < -depth)))
