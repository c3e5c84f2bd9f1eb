"""The report's pictures. The user's scene plays no part in them."""

from collections.abc import Sequence
from functools import partial

from ..core.building.surfaces import building_surfaces
from ..core.display.sights import shown_as
from ..core.geometry.meshes import MeshSource
from ..core.ifc.raw import Model
from ..core.method.plan.forecasts import Plan
from ..core.report.content import Picture
from ..core.report.pictures import round_the_building, standard_views
from ..core.support.jobs import on_callers_thread
from ..core.support.messages import Message
from ..core.support.progress import tracked
from ..core.support.wording import counted
from .studio import picture_legend, shoot


def take_pictures(models: Sequence[Model], sources: Sequence[MeshSource], plan: Plan) -> list[Picture]:
    """Render the building in each of the report's views. There are none if nothing has a body."""
    meshes = [
        (at, mesh)
        for at, source in enumerate(sources)
        for mesh in source([each.element_id for each in plan.forecasts if each.model == at])
    ]
    if not (found := round_the_building(plan, meshes)):
        return []
    far = len(meshes) - len(found)
    remark = f" Not drawn: {counted(far, 'element')} of the wider site." if far else ""
    surfaces, _ = building_surfaces(list(zip(models, plan.assessments, strict=True)), sources, found)
    pictures = []
    for caption, look in tracked(standard_views(plan), Message("rendering")):
        shown = [shown_as(look, each) for each in surfaces]
        png = on_callers_thread(partial(shoot, look, shown))
        pictures.append(Picture(png, caption + remark, picture_legend(look, shown)))
    return pictures
