"""Service Life: the ISO 15686-4 factor method for IFC models. Importable without Blender."""


def register() -> None:
    from . import registration

    registration.register()


def unregister() -> None:
    from . import registration

    registration.unregister()
