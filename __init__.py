"""Service Life: the ISO 15686-4 factor method for IFC models. Importable without Blender."""

from .core.support.garbage import without_collection


@without_collection()
def register() -> None:
    from . import registration

    registration.register()


def unregister() -> None:
    from . import registration

    registration.unregister()
