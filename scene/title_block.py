"""What is typed in the Report panel. It is kept with the .blend, since it changes no result."""

from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import PropertyGroup

TEXTS = ("project", "client", "author", "revision")


class ReportOptions:
    project: StringProperty(name="Project", description="Empty for the model's name")
    client: StringProperty(name="Client", description="Empty for the model's, if it names one")
    author: StringProperty(name="Author", description="Empty for your name in the preferences")
    revision: StringProperty(name="Revision")
    previous: StringProperty(
        name="Compare with", description="An earlier issue of the model, to say what has changed", subtype="FILE_PATH"
    )
    with_pictures: BoolProperty(name="Pictures", description="Render the coloured building", default=True)
    with_search: BoolProperty(name="Search for Embedded Parts", description="Search the solids", default=True)


class ServiceLifeReport(ReportOptions, PropertyGroup):
    pass


def report_options() -> Any:
    return bpy.context.scene.service_life_report  # type: ignore[attr-defined]


def register() -> None:
    bpy.utils.register_class(ServiceLifeReport)
    bpy.types.Scene.service_life_report = bpy.props.PointerProperty(type=ServiceLifeReport)  # type: ignore[attr-defined]


def unregister() -> None:
    del bpy.types.Scene.service_life_report  # type: ignore[attr-defined]
    bpy.utils.unregister_class(ServiceLifeReport)
