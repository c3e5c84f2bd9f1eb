"""Pictures of the coloured building. They are rendered from meshes of our own, so they need no window."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils.geometry import tessellate_polygon

from ..core.display.captions import weakest_parts
from ..core.display.colouring import Legend
from ..core.display.looks import NO_PAINT, Look, Tier
from ..core.display.palette import HATCH_SHADE, Colour
from ..core.display.picture import save_picture, stacked
from ..core.display.sights import PictureLayer, Shown, first_seen, legend_of, picture_layers, spots_on
from ..core.method.numbers.distribution import Floats
from ..core.support.messages import Refusal
from .cameras import Viewpoint, add_camera, whole_building
from .viewport import LOOK

_GHOST_OPACITY, _CALM_OPACITY = 0.2, 0.5
_STRIPES = 150  # across the picture
_STRIPE = (False, False, True)  # the texels of one, and which are hatched


def save_view(
    look: Look,
    shown: Sequence[Shown],
    path: str,
    title: str = "",
    view: Viewpoint | None = None,
    section: float | None = None,
    base: float = 0,
) -> None:
    """Save a picture with its title, date and legend. With no viewpoint, it shows the whole building.

    `base` is the height in the model of the surfaces' origin.
    """
    inventory = look.models[0].assessment.inventory
    fonts = Path(bpy.utils.system_resource("DATAFILES", path="fonts"))  # type: ignore[attr-defined]
    caption = f"Service life by the factor method of ISO 15686  ·  {date.today()}"
    legend = picture_legend(look, shown)
    if section is not None:
        legend = legend._replace(notes=(f"Cut at {section + base:.3g} m", *legend.notes))
    title = title or inventory.subjects[inventory.project_id].label
    save_picture(
        shoot(look, shown, view, section),
        legend,
        title,
        caption,
        next(fonts.glob("Inter*"), None),
        path,
    )


def picture_legend(look: Look, shown: Sequence[Shown]) -> Legend:
    legend, weakest = legend_of(look, shown), weakest_parts(look) if look.view.is_xray else []
    named = (f"{at}. {each.caption.name}: {each.caption.life}" for at, each in enumerate(weakest, 1))
    return legend._replace(notes=(*legend.notes, *named))


def shoot(look: Look, shown: Sequence[Shown], view: Viewpoint | None = None, section: float | None = None) -> bytes:
    """Return a PNG that is transparent round the building."""
    if not any(each.faces.tiers.any() for each in shown):
        raise Refusal("empty-picture")
    view, renders = view or whole_building(shown, section), []
    opacities = {Tier.GHOST: _GHOST_OPACITY, Tier.SOLID: _CALM_OPACITY if look.view.is_xray else 1}
    with _studio(view) as scene, tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = str(file := Path(folder) / "layer.png")
        for layer in picture_layers(shown, view.matrix[:3, 2], section, _filled):
            with _staged(scene, layer, look.palette, view):
                bpy.ops.render.render(write_still=True, scene=scene.name)
            renders.append((file.read_bytes(), opacities.get(layer.tier, 1)))
    if not renders:
        raise Refusal("empty-picture")
    eye = view.matrix[:, 2 if view.zoom is None else 3]
    weakest = weakest_parts(look) if look.view.is_xray else []
    points = (first_seen(shown, spots_on(look, shown, each.members, section), eye, section) for each in weakest)
    return stacked(renders, {at: view.pixel_of(each) for at, each in enumerate(points, 1) if each is not None})


def _filled(rings: list[Floats]) -> Floats:
    triangles = tessellate_polygon([[(x, y, 0) for x, y in ring.tolist()] for ring in rings])
    return np.concatenate(rings)[np.array(triangles, int).reshape(-1, 3)]


@contextmanager
def _studio(view: Viewpoint) -> Iterator[Scene]:
    scene: Any = bpy.data.scenes.new("Service Life")
    scene.camera = camera = add_camera(scene, view)
    try:
        render = scene.render
        render.engine, render.film_transparent, render.use_stamp = "BLENDER_WORKBENCH", True, False
        render.resolution_x, render.resolution_y, render.resolution_percentage = (*view.size, 100)
        render.image_settings.file_format, render.image_settings.color_mode = "PNG", "RGBA"
        scene.view_settings.view_transform = "Standard"
        for name, value in (LOOK | {"color_type": "TEXTURE", "show_object_outline": True}).items():
            setattr(scene.display.shading, name, value)
        yield scene
    finally:
        bpy.data.batch_remove([camera, camera.data])
        bpy.data.scenes.remove(scene)


@contextmanager
def _staged(scene: Scene, layer: PictureLayer, palette: Sequence[Colour], view: Viewpoint) -> Iterator[Object]:
    """Make one object of a layer. Each row of its texture is one paint with one hatching."""
    count = len(layer.corners)
    mesh = bpy.data.meshes.new("Service Life")
    mesh.vertices.add(3 * count)
    mesh.vertices.foreach_set("co", layer.corners.ravel())
    mesh.loops.add(3 * count)
    mesh.loops.foreach_set("vertex_index", np.arange(3 * count, dtype=np.int32))
    mesh.polygons.add(count)
    mesh.polygons.foreach_set("loop_start", np.arange(0, 3 * count, 3, dtype=np.int32))
    mesh.update()
    mesh.shade_flat()
    across = layer.corners @ (view.matrix[:3, 0] - view.matrix[:3, 1]) * _STRIPES / view.width
    across[layer.is_cut] = 1 - 0.5 / len(_STRIPE)  # all in the stripe, which is darker
    rows = (layer.paints.astype(int) * len(palette) + layer.hatches + 0.5) / len(palette) ** 2
    places = np.stack([across, rows[:, None].repeat(3, axis=1)], axis=2)
    mesh.uv_layers.new().uv.foreach_set("vector", places.astype(np.float32).ravel())
    image = bpy.data.images.new("Service Life", len(_STRIPE), len(palette) ** 2)
    image.pixels.foreach_set(_texels(palette).astype(np.float32).ravel())  # type: ignore[attr-defined]
    material: Any = bpy.data.materials.new("Service Life")
    if material.node_tree is None:  # before Blender 5
        material.use_nodes = True
    node = material.node_tree.nodes.active = material.node_tree.nodes.new("ShaderNodeTexImage")
    node.image, node.interpolation = image, "Closest"
    mesh.materials.append(material)
    scene.collection.objects.link(obj := bpy.data.objects.new("Service Life", mesh))
    try:
        yield obj
    finally:
        bpy.data.batch_remove([obj, mesh, material, image])


def _texels(palette: Sequence[Colour]) -> Floats:
    def stripe(paint: int, hatch: int) -> list[float]:
        shade = HATCH_SHADE ** (1 / 2.2) if hatch == paint else 1
        return [shade * each for each in palette[paint if hatch == NO_PAINT else hatch]]

    numbers = range(len(palette))
    return np.array(
        [
            (*(stripe(paint, hatch) if is_hatched else palette[paint]), 1)
            for paint in numbers
            for hatch in numbers
            for is_hatched in _STRIPE
        ]
    )
