"""Who is at the keyboard, for the record that each property set keeps."""

from typing import Any

import bpy
from bpy.props import StringProperty
from bpy.types import AddonPreferences, Context

_PACKAGE = __name__.rsplit(".", 2)[0]


class ServiceLifePreferences(AddonPreferences):
    bl_idname = _PACKAGE

    author: StringProperty(name="Author", description="Recorded on the data that you enter, and on BCF topics")
    organisation: StringProperty(name="Organisation", description="Recorded on the data that you enter")

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "author")
        self.layout.prop(self, "organisation")


def preferences() -> ServiceLifePreferences | None:
    """Return the preferences, or None where a script registered the package without enabling it as an add-on."""
    addon: Any = bpy.context.preferences.addons.get(_PACKAGE)
    return addon.preferences if addon else None


def signature() -> dict[str, str]:
    return {name: getattr(preferences(), name, "") for name in ("author", "organisation")}


def register() -> None:
    bpy.utils.register_class(ServiceLifePreferences)


def unregister() -> None:
    bpy.utils.unregister_class(ServiceLifePreferences)
