from itertools import product

import numpy as np
import pytest

from service_life.core.geometry.meshes import Mesh
from service_life.core.geometry.solids import inside, sample_surface

CORNERS = np.array(list(product((0.0, 1.0), repeat=3)))
SIDES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
FACES = np.array([triangle for a, b, c, d in SIDES for triangle in ((a, b, c), (a, c, d))])
MIXED = np.array([face[::-1] if index % 4 < 2 else face for index, face in enumerate(FACES)])
POINTS = np.random.RandomState(1).uniform(-0.5, 3.5, (4000, 3)) * (1, 0.4, 0.4)


def cubes(faces, *shifts):
    vertices = np.vstack([CORNERS + np.array([shift, 0, 0]) for shift in shifts])
    mesh = Mesh(1, vertices, np.vstack([faces + 8 * index for index in range(len(shifts))]))
    return mesh, np.any([(np.abs(POINTS - (shift + 0.5, 0.5, 0.5)) < 0.5).all(axis=1) for shift in shifts], axis=0)


@pytest.mark.parametrize(
    ("faces", "shifts"),
    [(FACES, (0, 2)), (FACES, (0, 1)), (FACES, (0, 0.5)), (FACES, (0, 0)), (FACES[:, ::-1], (0, 2)), (MIXED, (0, 2))],
    ids=["apart", "touching", "overlapping", "doubled", "inside out", "faces pointing any way"],
)
def test_inside(faces, shifts):
    mesh, expected = cubes(faces, *shifts)
    assert (inside(mesh, POINTS) == expected).all()
    far = np.array([500_000.0, 6_000_000.0, 0.0])
    assert (inside(mesh._replace(vertices=mesh.vertices + far), POINTS + far) == expected).all()


def test_a_missing_face_is_outvoted():
    mesh, expected = cubes(FACES[:-2], 0)
    assert inside(mesh, POINTS)[expected].mean() > 0.95


def test_sheets_enclose_nothing():
    assert not inside(cubes(FACES[:2], 0, 1)[0], POINTS).any()


@pytest.mark.parametrize("faces", [FACES, FACES[:, ::-1]])
def test_samples_cover_the_surface_evenly_and_face_outwards(faces):
    mesh = Mesh(1, CORNERS * (1, 1, 2), faces)
    samples = sample_surface(mesh, 100)
    assert samples.area_each == pytest.approx(0.1)
    assert (samples.normals[:, 2] > 0.5).sum() == 10
    assert inside(mesh, samples.points - 1e-6 * samples.normals).all()
    assert (sample_surface(mesh, 100).points == samples.points).all()


def test_a_mesh_with_no_area_has_no_samples():
    assert len(sample_surface(Mesh(1, CORNERS * 0, FACES), 10).points) == 0
