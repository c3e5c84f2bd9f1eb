import numpy as np
import pytest

from service_life.core.geometry.meshes import iter_meshes
from service_life.core.geometry.solids import bounds

WALL = ((0, 4), (0, 0.5), (0, 3))


def volume(mesh):
    return np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6


def test_vertices_are_in_world_metres(scene):
    wall = scene.add("IfcWall", WALL, at=(10, 20, 30), across=(0.0, 1.0, 0.0))
    (mesh,) = iter_meshes(scene.model, [wall])
    assert mesh.element_id == wall
    assert bounds(mesh.vertices) == pytest.approx(np.array([(9.5, 20, 30), (10, 24, 33)]))


def test_openings_are_cut_out(scene):
    wall = scene.add("IfcWall", WALL)
    scene.cut(wall, ((1, 2), (-1, 1), (1, 2)))
    assert [volume(mesh) for mesh in iter_meshes(scene.model, {wall})] == pytest.approx([5.5])


def test_only_what_is_asked_for_is_meshed(scene):
    first, second = scene.add("IfcWall", WALL), scene.add("IfcWall", at=(0, 0, 3))
    scene.model.by_id(second).Representation = scene.model.by_id(first).Representation
    assert list(iter_meshes(scene.model, [])) == []
    assert [(mesh.element_id, mesh.vertices[:, 2].min()) for mesh in iter_meshes(scene.model, [second])] == [
        (second, 3)
    ]


def test_broken_geometry_is_left_out_quietly(scene, capfd):
    useless = [*scene.add_broken("IfcWall"), scene.context.id(), 10**8]
    wall = scene.add("IfcWall", WALL)
    before = scene.model.to_string()
    assert list(iter_meshes(scene.model, useless)) == []
    assert [mesh.element_id for mesh in iter_meshes(scene.model, [*useless, wall])] == [wall]
    assert scene.model.to_string() == before
    assert capfd.readouterr().out == ""


def test_a_broken_opening_does_not_cost_the_other_elements(scene):
    wall, other = scene.add("IfcWall", WALL), scene.add("IfcWall", WALL)
    scene.cut(wall, ((1, 2), (-1, 1), (1, 1)))
    assert other in [mesh.element_id for mesh in iter_meshes(scene.model, [wall, other])]
