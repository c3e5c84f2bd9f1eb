"""The report's options, which are kept with the .blend, and its title block, which is kept in the IFC."""

from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import PropertyGroup

from ..core.method.inputs import keys
from ..core.method.inputs.inventory import Inventory
from ..core.method.inputs.values import Change, Edit, Value
from ..core.support.text import one_line


class TitleTexts:
    project: StringProperty(name="Project", description="Empty for the model's name", options={"SKIP_SAVE"})
    client: StringProperty(name="Client", description="Empty for the model's, if it names one", options={"SKIP_SAVE"})
    author: StringProperty(name="Author", description="Empty for your name in the preferences", options={"SKIP_SAVE"})
    revision: StringProperty(name="Revision", options={"SKIP_SAVE"})


class ReportOptions:
    previous: StringProperty(
        name="Compare with", description="An earlier issue of the model, to say what has changed", subtype="FILE_PATH"
    )
    with_pictures: BoolProperty(name="Pictures", description="Render the coloured building", default=True)
    with_search: BoolProperty(name="Search for Embedded Parts", description="Search the solids", default=True)


class ServiceLifeReport(TitleTexts, ReportOptions, PropertyGroup):
    """Version 0.1.0 kept the title block here. It counts until it has been moved into the IFC."""


def report_options() -> Any:
    return bpy.context.scene.service_life_report  # type: ignore[attr-defined]


def title_texts(inventory: Inventory) -> dict[str, str]:
    return {
        word: getattr(report_options(), word) or inventory.setting(key, "") for word, key in keys.TITLE_BLOCK.items()
    }


def title_change(inventory: Inventory, texts: dict[str, str]) -> Change:
    tidied = {keys.TITLE_BLOCK[word]: one_line(text) for word, text in texts.items()}
    changed = {key: text for key, text in tidied.items() if text != inventory.setting(key, "")}
    return Change(
        tuple(Edit(inventory.project_id, key, Value(text) if text else None) for key, text in changed.items())
    )


def clear_title_in_blend() -> None:
    for word in keys.TITLE_BLOCK:
        report_options().property_unset(word)


def register() -> None:
    bpy.utils.register_class(ServiceLifeReport)
    bpy.types.Scene.service_life_report = bpy.props.PointerProperty(type=ServiceLifeReport)  # type: ignore[attr-defined]


def unregister() -> None:
    del bpy.types.Scene.service_life_report  # type: ignore[attr-defined]
    bpy.utils.unregister_class(ServiceLifeReport)
