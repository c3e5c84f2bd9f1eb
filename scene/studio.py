"""Pictures of the coloured building: of a 3D View, or from a camera of our own where there is no window."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Context, Object, Scene
from mathutils import Vector

from ..core.display.colouring import Colouring, Legend
from ..core.display.picture import save_picture
from ..core.geometry.meshes import Mesh
from ..core.method.lives.assessment import Assessment
from ..core.support.messages import Refusal
from .meshing import add_object, origin_of
from .viewport import LOOK, view_override

_SIZE = (1600, 1100)
_FROM = Vector((1.0, -1.35, 0.8))  # the south-east, and above


def render_meshes(meshes: Sequence[Mesh], colouring: Colouring, assessment: Assessment, path: str) -> None:
    colours = colours_by_id(colouring)
    with staged(meshes) as (scene, objects):
        for obj, mesh in zip(objects, meshes, strict=True):
            obj.color = colours[mesh.element_id]
        _frame(lambda view: shoot(scene, view), colouring.legend, assessment, path)


def colours_by_id(colouring: Colouring) -> dict[int, list[float]]:
    return dict(zip(colouring.ids.tolist(), colouring.colours.tolist(), strict=True))


@contextmanager
def staged(meshes: Sequence[Mesh]) -> Iterator[tuple[Scene, list[Object]]]:
    origin = origin_of(meshes)
    with _temporary_scene() as scene:
        objects = [add_object(scene.collection, str(mesh.element_id), mesh, origin) for mesh in meshes]
        try:
            yield scene, objects
        finally:
            bpy.data.batch_remove([*objects, *(obj.data for obj in objects)])


def save_view(context: Context, legend: Legend, assessment: Assessment, path: str, title: str) -> None:
    if override := view_override(context):
        _frame(lambda view: _capture(context, override, view), legend, assessment, path, title)
        return
    visible = [obj for obj in context.view_layer.objects if obj.type == "MESH" and obj.visible_get()]
    if not visible:
        raise Refusal("empty-picture")
    with _temporary_scene() as scene:
        for obj in visible:
            scene.collection.objects.link(obj)
        _frame(lambda view: shoot(scene, view), legend, assessment, path, title)


def _frame(take: Callable[[Path], None], legend: Legend, assessment: Assessment, path: str, title: str = "") -> None:
    inventory = assessment.inventory
    fonts = Path(bpy.utils.system_resource("DATAFILES", path="fonts"))  # type: ignore[attr-defined]
    with tempfile.TemporaryDirectory() as folder:
        take(view := Path(folder) / "view.png")
        caption = f"Service life by the factor method of ISO 15686  ·  {date.today()}"
        title = title or inventory.subjects[inventory.project_id].label
        save_picture(view, legend, title, caption, next(fonts.glob("Inter*"), None), path)


def _capture(context: Context, override: dict[str, Any], view: Path) -> None:
    region = override["region"]
    size = _SIZE[0], min(2 * _SIZE[0], round(_SIZE[0] * region.height / region.width))
    overlay = override["area"].spaces.active.overlay
    with _output(context.scene, view, size), _changed(overlay, show_overlays=False), context.temp_override(**override):
        bpy.ops.render.opengl(write_still=True, view_context=True)


def shoot(scene: Scene, view: Path) -> None:
    scene.view_layers[0].update()
    camera = _camera(scene.objects[:])
    try:
        scene.collection.objects.link(camera)
        scene.camera, scene.render.engine = camera, "BLENDER_WORKBENCH"  # type: ignore[assignment]
        for name, value in (LOOK | {"show_object_outline": True}).items():
            setattr(scene.display.shading, name, value)
        with _output(scene, view, _SIZE):
            bpy.ops.render.render(write_still=True, scene=scene.name)
    finally:
        bpy.data.batch_remove([camera, camera.data])


def _camera(objects: list[Object]) -> Object:
    """Make a parallel camera that just holds the objects."""
    turn = _FROM.to_track_quat("Z", "Y")
    corners = np.array([obj.matrix_world @ Vector(corner) for obj in objects for corner in obj.bound_box])
    seen = corners @ np.array(turn.to_matrix())
    lowest, highest = seen.min(axis=0), seen.max(axis=0)
    width, height, depth = np.maximum(highest - lowest, 0.01).tolist()
    lens = bpy.data.cameras.new("Service Life")
    lens.type, lens.clip_end = "ORTHO", 2 * depth + 2
    lens.ortho_scale = 1.06 * max(width, height * _SIZE[0] / _SIZE[1])
    camera = bpy.data.objects.new("Service Life", lens)
    camera.location = turn @ Vector((*((lowest + highest) / 2)[:2], highest[2] + 1))
    camera.rotation_euler = turn.to_euler()
    return camera


@contextmanager
def _temporary_scene() -> Iterator[Scene]:
    scene = bpy.data.scenes.new("Service Life")
    try:
        yield scene
    finally:
        bpy.data.scenes.remove(scene)


@contextmanager
def _output(scene: Scene, view: Path, size: tuple[int, int]) -> Iterator[None]:
    render, image = scene.render, scene.render.image_settings
    with ExitStack() as stack:
        stack.enter_context(_changed(render, filepath=str(view), resolution_x=size[0], resolution_y=size[1]))
        stack.enter_context(_changed(render, resolution_percentage=100, film_transparent=True, use_stamp=False))
        stack.enter_context(_changed(image, media_type="IMAGE", file_format="PNG", color_mode="RGBA", color_depth="8"))
        stack.enter_context(_changed(scene.view_settings, view_transform="Standard", look="None"))
        yield


@contextmanager
def _changed(owner: Any, **settings: Any) -> Iterator[None]:
    """Earlier settings decide what later ones may be, so they are put back in the same order."""
    before = {name: getattr(owner, name) for name in settings if hasattr(owner, name)}
    try:
        for name in before:
            setattr(owner, name, settings[name])
        yield
    finally:
        for name, value in before.items():
            setattr(owner, name, value)
