"""The making of a whole report: the plan, the search of the solids, the pictures and the page."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..building.checking import search_embedded
from ..building.planning import plan_building
from ..geometry.meshes import KeptMeshes, MeshSource
from ..geometry.takeoff import Takeoff
from ..ifc.raw import Model
from ..method.findings.checks import Enclosure
from ..method.lives.assessment import Assessment
from ..method.plan.forecasts import Plan, Study
from ..method.plan.programme import Budget
from ..support.files import PathLike, check_ending
from .content import Picture, TitleBlock
from .page import write_report

Camera = Callable[[Sequence[Model], Sequence[MeshSource], Plan], Sequence[Picture]]


class NamedModel(NamedTuple):
    path: str
    model: Model
    assessment: Assessment


def assemble_report(
    models: Sequence[NamedModel],
    previous: Sequence[NamedModel],
    path: PathLike,
    title: TitleBlock,
    *,
    study: Study | None = None,
    budget: Budget | None = None,
    takeoffs: Sequence[Takeoff] = (),
    meshes: Sequence[MeshSource] = (),
    with_search: bool,
    camera: Camera | None,
) -> list[dict[int, Enclosure]] | None:
    """Save the report, and return what the search found. `camera` takes the pictures, which needs Blender.

    Sizes, the search and the pictures share one set of `meshes`, which by default the geometry kernel makes.
    """
    check_ending(path, ".html", ".htm")
    parts, earlier = ([(each.model, each.assessment) for each in issue] for issue in (models, previous))
    opened = [each.model for each in models]
    meshes = meshes or [KeptMeshes(model) for model in opened]
    takeoffs = takeoffs or [
        Takeoff(each.model, each.assessment.inventory, source) for each, source in zip(models, meshes, strict=True)
    ]
    plan = plan_building(parts, study, takeoffs)
    embedded = search_embedded(list(zip(opened, plan.assessments, strict=True)), meshes) if with_search else None
    pictures = camera(opened, meshes, plan) if camera else ()
    names, earlier_names = ([Path(each.path).name for each in issue] for issue in (models, previous))
    title = title._replace(models=names, previous=earlier_names)
    write_report(parts, path, title, plan=plan, budget=budget, embedded=embedded, pictures=pictures, previous=earlier)
    return embedded
