"""The report's pictures."""

from __future__ import annotations

import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..core.geometry.meshes import iter_meshes
from ..core.ifc.raw import Model
from ..core.method.plan import Plan
from ..core.report.content import Picture
from ..core.report.pictures import round_the_building, standard_views
from ..core.wording import counted
from .studio import colours_by_id, shoot, staged


def report_pictures(models: Sequence[Model], plan: Plan) -> list[Picture]:
    """The report's standard pictures, or none if nothing has a body. The user's scene plays no part in them."""
    views = standard_views(plan)
    meshes = [
        (at, mesh)
        for at, model in enumerate(models)
        for mesh in iter_meshes(model, views[0].colourings[at].ids.tolist())
    ]
    found = round_the_building(plan, meshes)
    if not found:
        return []
    far = len(meshes) - len(found)
    remark = f" Not drawn: {counted(far, 'element')} of the wider site." if far else ""
    pictures = []
    with staged([mesh for _, mesh in found]) as (scene, objects), tempfile.TemporaryDirectory() as folder:
        for caption, colourings, legend in views:
            colours = [colours_by_id(each) for each in colourings]
            for obj, (at, mesh) in zip(objects, found, strict=True):
                obj.color = colours[at][mesh.element_id]
            shoot(scene, view := Path(folder) / "view.png")
            pictures.append(Picture(view.read_bytes(), caption + remark, legend))
    return pictures
