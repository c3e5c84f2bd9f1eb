"""Where a picture is taken from: a 3D View, or a standard place that shows the whole building."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import bpy
import numpy as np
from bpy.types import Context, Object, Scene
from mathutils import Matrix, Vector

from ..core.display.looks import Tier
from ..core.display.sights import Shown
from ..core.method.numbers.distribution import Floats
from .viewport import view_override

_SIZE = (1600, 1100)
_FROM = Vector((1.0, -1.35, 0.8))  # the south-east, and above


class Viewpoint(NamedTuple):
    matrix: Floats  # of the camera
    width: float  # metres across the picture, at the distance of what is looked at
    clips: tuple[float, float]
    size: tuple[int, int] = _SIZE
    zoom: float | None = None  # the distance over half the width. None for a parallel view
    shift: tuple[float, float] = (0.0, 0.0)

    def pixel_of(self, point: Floats) -> tuple[float, float]:
        x, y, z, _ = np.linalg.solve(self.matrix, (*point, 1)).tolist()
        across = self.width if self.zoom is None else -2 * z / self.zoom
        width, height = self.size
        return width * (0.5 + x / across - self.shift[0]), height / 2 - width * (y / across - self.shift[1])


def whole_building(shown: Sequence[Shown], section: float | None) -> Viewpoint:
    """Return a parallel view that just holds the building. The terrain, which is ghosted, may go beyond it."""
    tier = min(Tier.SOLID, max(each.faces.tiers.max() for each in shown))
    turn = np.array(_FROM.to_track_quat("Z", "Y").to_matrix())
    corners = np.concatenate(
        [surfaces.corners[(faces.tiers.max(axis=1) >= tier)[surfaces.bodies]] for surfaces, faces in shown]
    )
    seen = np.minimum(corners.reshape(-1, 3), (np.inf, np.inf, np.inf if section is None else section)) @ turn
    lowest, highest = seen.min(axis=0), seen.max(axis=0)
    width, height, depth = np.maximum(highest - lowest, 0.01).tolist()
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = turn, turn @ (*((lowest + highest) / 2)[:2], highest[2] + depth + 1)
    return Viewpoint(matrix, 1.06 * max(width, height * _SIZE[0] / _SIZE[1]), (0.1, 3 * depth + 2))


def of_3d_view(context: Context) -> Viewpoint | None:
    if not (override := view_override(context)):
        return None
    region, space = override["region"], override["area"].spaces.active
    view, projection = space.region_3d, np.array(space.region_3d.window_matrix)
    size = _SIZE[0], min(2 * _SIZE[0], round(_SIZE[0] * region.height / region.width))
    matrix, zoom, aspect = np.array(view.view_matrix.inverted()), projection[0, 0], region.height / region.width
    if view.is_perspective:
        shift = projection[0, 2] / 2, projection[1, 2] / 2 * aspect
        return Viewpoint(matrix, 2 * view.view_distance / zoom, (space.clip_start, space.clip_end), size, zoom, shift)
    matrix[:3, 3] += matrix[:3, 2] * space.clip_end / 2  # a parallel view also shows what lies behind it
    shift = -projection[0, 3] / 2, -projection[1, 3] / 2 * aspect
    return Viewpoint(matrix, 2 / zoom, (0.1, space.clip_end), size, None, shift)


def add_camera(scene: Scene, view: Viewpoint) -> Object:
    lens: Any = bpy.data.cameras.new("Service Life")
    lens.sensor_fit, (lens.clip_start, lens.clip_end), (lens.shift_x, lens.shift_y) = (
        "HORIZONTAL",
        view.clips,
        view.shift,
    )
    if view.zoom is None:
        lens.type, lens.ortho_scale = "ORTHO", view.width
    else:
        lens.lens = view.zoom * lens.sensor_width / 2
    camera = bpy.data.objects.new("Service Life", lens)
    camera.matrix_world = Matrix(view.matrix.tolist())
    scene.collection.objects.link(camera)
    return camera
