"""Draws the building over Blender's own drawing, where one colour for each object cannot do the job."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Context

from ...core.method.numbers.distribution import Floats
from ..bodies import Chunk
from .content import ViewContent
from .shaders import CUT, SELECTED, cover_shader, faces_shader, gpu_types

_MOST_SUPERSAMPLED = 2_200_000  # pixels. A denser screen shows no jagged edges
_STRIPE, _RIM = 3, 1.5  # pixels, at a UI scale of 1
_MOST_CANVASES = 4  # as in the quad view


class _Canvas:
    """The textures of one view. They are drawn again only when it changes, and not for a tooltip."""

    def __init__(self, width: int, height: int) -> None:
        self.samples = 2 if width * height <= _MOST_SUPERSAMPLED else 1
        self.faces, self.selection = _target(self.samples * width, self.samples * height), _target(width, height)
        self.shows: object = None


class _Target(NamedTuple):
    buffer: Any
    shades: Any
    shapes: Any
    depths: Any


def _target(*size: int) -> _Target:
    types = gpu_types()
    shades, shapes, depths = (types.GPUTexture(size, format=each) for each in ("RGBA8", "RGBA8", "DEPTH_COMPONENT32F"))
    return _Target(types.GPUFrameBuffer(color_slots=(shades, shapes), depth_slot=depths), shades, shapes, depths)


_canvases: dict[tuple[int, int, int], _Canvas] = {}


def draw_building(context: Context, content: ViewContent) -> None:
    import gpu
    from gpu_extras.batch import batch_for_shader

    region, view, scale = context.region, context.region_data, context.preferences.system.ui_scale
    if (key := (region.as_pointer(), region.width, region.height)) not in _canvases:
        for old in [each for each in _canvases if each[0] == key[0] or len(_canvases) >= _MOST_CANVASES]:
            del _canvases[old]
        _canvases[key] = _Canvas(region.width, region.height)
    canvas = _canvases[key]
    planes = [each[:] for each in view.clip_planes] if view.use_clip_planes else []
    planes += [] if content.section is None else [(0, 0, -1, content.section)]
    if canvas.shows != (shows := (content, view.perspective_matrix.copy(), planes)):
        passes = (0,) if content.section is None else (0, CUT)
        _draw_faces(canvas.faces, content, view, planes, passes, _STRIPE * scale * canvas.samples)
        if len(content.outlined):
            _draw_faces(canvas.selection, content, view, planes, (SELECTED,), 1)
        canvas.shows = shows

    shader = cover_shader()
    shader.bind()
    shader.uniform_int("samples", canvas.samples)
    shader.uniform_float("rim", _RIM * scale * canvas.samples * content.look.view.is_xray)
    shader.uniform_float("outline", scale * bool(len(content.outlined)))
    shader.uniform_sampler("shades", canvas.faces.shades)
    shader.uniform_sampler("shapes", canvas.faces.shapes)
    shader.uniform_sampler("selection", canvas.selection.shades)
    gpu.state.blend_set("ALPHA_PREMULT")
    batch_for_shader(shader, "TRI_STRIP", {"corner": [(0, 0), (1, 0), (0, 1), (1, 1)]}).draw(shader)
    gpu.state.blend_set("NONE")


def forget() -> None:
    _canvases.clear()


def _draw_faces(
    target: _Target, content: ViewContent, view: Any, planes: Sequence[Any], passes: Sequence[int], stripe: float
) -> None:
    """Each pass draws the bodies that have its flag."""
    import gpu

    drawn, shader = content.drawn or _upload(content), faces_shader()
    ruler, nearer = _ruler(view, drawn["middle"], drawn["half"])
    palette = _row(np.array([*((*each, 1) for each in content.look.palette), *planes]))
    with target.buffer.bind():
        gpu.state.blend_set("NONE")
        gpu.state.depth_test_set("LESS_EQUAL")
        gpu.state.depth_mask_set(True)
        target.buffer.clear(color=(0, 0, 0, 0), depth=1)
        shader.bind()
        shader.uniform_float("projection", view.perspective_matrix)
        shader.uniform_float("eye", (*view.view_matrix[2][:3], stripe))
        shader.uniform_float("ruler", ruler.tolist())
        shader.uniform_float("nearer", nearer)
        shader.uniform_int("planes", len(planes))
        shader.uniform_sampler("palette", palette)
        for flag in passes:
            shader.uniform_int("only", flag)
            for chunk, table, flags in drawn["tables"]:
                if flags & flag == flag:
                    shader.uniform_sampler("bodies", table)
                    _batch(chunk).draw(shader)
        gpu.state.depth_mask_set(False)
        gpu.state.depth_test_set("NONE")


def _ruler(view: Any, middle: Floats, half: Floats) -> tuple[Floats, float]:
    """Return depths that just span the building. Blender's own are too coarse to tell a finish from its wall."""
    distance, one = -np.array(view.view_matrix)[2], np.array((0, 0, 0, 1))
    centre, reach = distance @ (*middle, 1), half @ np.abs(distance[:3]) + 0.1
    if not view.is_perspective:
        return (distance - centre * one) / reach, 1 / reach
    focus = max(view.view_distance, 1)
    near = max(centre - reach, min(focus / 100, 1))
    far = max(centre + reach, near + 1)
    span = 2 * far * near / (far - near)
    return (far + near) / (far - near) * distance - span * one, span / max(focus, near)


def _upload(content: ViewContent) -> dict[str, Any]:
    """Make one small texture for each chunk. That is all that a step of the year slider costs here."""
    tables, ends = [], []
    for (chunk, _), (surfaces, faces) in zip(content.gathered.chunks, content.shown, strict=True):
        if (is_there := faces.tiers.any(axis=1)).any():
            heights, section = surfaces.boxes[:, :, 2], np.inf if content.section is None else content.section
            is_selected, is_cut = np.isin(chunk.uids, content.outlined), heights[:, 1] > section
            flags = faces.hatches + 16 * faces.precedence + SELECTED * is_selected + CUT * is_cut
            table = _row(np.column_stack([faces.paints + 16 * faces.tiers, flags]))
            tables.append((chunk, table, int(np.bitwise_or.reduce(flags))))
            ends += [surfaces.boxes[is_there, 0].min(axis=0), surfaces.boxes[is_there, 1].max(axis=0)]
    low, high = (each(ends or [np.zeros(3)], axis=0) for each in (np.min, np.max))
    content.drawn.update(tables=tables, middle=(low + high) / 2, half=(high - low) / 2)
    return content.drawn


def _row(texels: Floats) -> Any:
    data = gpu_types().Buffer("FLOAT", texels.size, texels.astype(np.float32).ravel())
    return gpu_types().GPUTexture((len(texels), 1), format="RGBA32F", data=data)


def _batch(chunk: Chunk) -> Any:
    from gpu_extras.batch import batch_for_shader

    if chunk.batch is None:
        surfaces = chunk.surfaces
        codes = (4 * surfaces.bodies + surfaces.sides).astype(np.float32).repeat(3)
        columns: Any = {"position": surfaces.corners.reshape(-1, 3), "code": codes}
        chunk.batch = batch_for_shader(faces_shader(), "TRIS", columns)
    return chunk.batch
