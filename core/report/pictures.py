"""Which pictures a report has, and how one is set on the page."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import replace
from io import BytesIO
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from ..display.colouring import Legend, View
from ..display.columns import building_columns
from ..display.looks import Look, look_of
from ..display.palette import UNKNOWN
from ..display.shown_parts import PartChoice
from ..geometry.meshes import Mesh
from ..method.inputs.impacts import COST
from ..method.inputs.roles import ClassGroup
from ..method.plan.coverage import ENOUGH, measure_covered
from ..method.plan.forecasts import Member, Plan
from ..support.messages import Refusal
from .charts import band_chart, legend_list
from .content import Building, Picture
from .markup import Section, tag

_SHELL = (ClassGroup.WALL, ClassGroup.ROOF, ClassGroup.ROOFING, ClassGroup.FACADE, ClassGroup.FRAME)
_LEAST_REACH = 10.0  # metres
_XRAY_YEARS = 25
_CAPTIONS = {
    "estimated": "How long each part is expected to last. Red wears out first, and blue lasts longest.",
    "xray": f"What lasts less than {_XRAY_YEARS} years, seen through the building.",
    "residual": "How long each part has left, from its age or its inspections.",
    "cost": "What each part costs to replace and maintain over the study period, not discounted. One with nothing"
    " due is in the lowest band, priced or not.",
    "replacements": "How often each part is replaced within the study period.",
}


class StandardView(NamedTuple):
    caption: str
    look: Look


def standard_views(plan: Plan) -> list[StandardView]:
    """Return views of estimated life, an x-ray, residual life, and cost or replacements. None is all grey."""
    assessments = []
    for at, assessment in enumerate(plan.assessments):
        planned = {id_: each for id_, each in assessment.results.items() if Member(at, id_) in plan.forecasts}
        assessments.append(replace(assessment, results=planned))
    models = building_columns(assessments, PartChoice("faces"), lambda: plan)
    last = "cost" if plan.summary.totals.get(COST) and measure_covered(plan, COST).renewed >= ENOUGH else "replacements"
    views = {"estimated": View(), "xray": View(below=_XRAY_YEARS), "residual": View("residual"), last: View(last)}
    if any(each.is_by_condition for assessment in assessments for each in assessment.results.values()):
        views = {"residual": views["residual"]} | views  # the first page then shows what the survey found
    every = [StandardView(_CAPTIONS[name], look_of(models, view)) for name, view in views.items()]
    return every[:1] + [each for each in every[1:] if _has_colour(each.look.legend)]


def _has_colour(legend: Legend) -> bool:
    return any(band.element_count and band.colour != UNKNOWN for band in legend.bands)


def round_the_building(plan: Plan, meshes: Sequence[tuple[int, Mesh]]) -> list[tuple[int, Mesh]]:
    """Drop the terrain and far-off site works, which would dwarf the building. Each mesh comes with its model."""
    shell = [
        corner
        for at, mesh in meshes
        if plan.assessments[at].inventory.elements[mesh.element_id].class_group in _SHELL
        for corner in (mesh.vertices.min(axis=0), mesh.vertices.max(axis=0))
    ]
    if not shell:
        return list(meshes)
    low, high = np.min(shell, axis=0), np.max(shell, axis=0)
    reach = max(_LEAST_REACH, float((high - low).max()) / 5)
    near = [(at, mesh) for at, mesh in meshes if ((mesh.vertices > low - reach) & (mesh.vertices < high + reach)).all()]
    return near if 2 * len(near) > len(meshes) else list(meshes)  # or else the few walls are not the building


def picture_figure(picture: Picture) -> Element:
    source = f"data:image/jpeg;base64,{b64encode(_trimmed(picture)).decode()}"
    return tag(
        "figure.picture",
        tag("div.view", tag("img", src=source, alt=picture.caption)),
        legend_list(picture.legend) if picture.legend else None,
        tag("figcaption", picture.caption),
    )


def _trimmed(picture: Picture) -> bytes:
    """Crop a picture's transparent border, so that the building fills the space that it is given."""
    from PIL import Image

    try:
        with Image.open(BytesIO(picture.png), formats=["PNG"]) as opened:
            image = opened.convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise Refusal("not-a-png", caption=picture.caption) from error
    image = image.crop(image.getchannel("A").getbbox())
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    # As PNG, the renders would make the page several megabytes.
    paper.save(saved := BytesIO(), "JPEG", quality=90, subsampling=0)
    return saved.getvalue()


def pictures_section(building: Building, pictures: Sequence[Picture]) -> Section:
    """Show the pictures after the first, which is on the cover. With none, charts stand in for them."""
    figures = [picture_figure(picture) for picture in pictures[1:]]
    figures = figures or [
        band_chart(each.look.legend) for each in standard_views(building.plan) if not each.look.view.is_xray
    ]
    return Section("overview", "The building at a glance", figures)
