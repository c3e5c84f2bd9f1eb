"""The report's pictures. The user's scene plays no part in them."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..core.geometry.meshes import Mesh, MeshSource
from ..core.method.plan.forecasts import Plan
from ..core.report.content import Picture
from ..core.report.pictures import round_the_building, standard_views
from ..core.support.jobs import on_callers_thread
from ..core.support.messages import Message
from ..core.support.progress import advance
from ..core.support.wording import counted
from .studio import colours_by_id, shoot, staged


def take_pictures(sources: Sequence[MeshSource], plan: Plan) -> list[Picture]:
    """Render the building in each of the report's views. There are none if nothing has a body."""
    meshes = [
        (at, mesh)
        for at, source in enumerate(sources)
        for mesh in source([each.element_id for each in plan.forecasts if each.model == at])
    ]
    advance(Message("rendering"))
    return on_callers_thread(lambda: _render(meshes, plan))


def _render(meshes: list[tuple[int, Mesh]], plan: Plan) -> list[Picture]:
    found = round_the_building(plan, meshes)
    if not found:
        return []
    far = len(meshes) - len(found)
    remark = f" Not drawn: {counted(far, 'element')} of the wider site." if far else ""
    pictures = []
    with staged([mesh for _, mesh in found]) as (scene, objects), tempfile.TemporaryDirectory() as folder:
        for caption, colourings, legend in standard_views(plan):
            colours = [colours_by_id(each) for each in colourings]
            for obj, (at, mesh) in zip(objects, found, strict=True):
                obj.color = colours[at][mesh.element_id]
            shoot(scene, view := Path(folder) / "view.png")
            pictures.append(Picture(view.read_bytes(), caption + remark, legend))
    return pictures
