"""Service Life: the ISO 15686-4 factor method for IFC models. Importable without Blender."""

import gc


def register() -> None:
    # Importing makes many objects and no garbage, and a search for cycles would only slow it.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        from . import registration
    finally:
        if was_collecting:
            gc.enable()
    registration.register()


def unregister() -> None:
    from . import registration

    registration.unregister()
