"""The host without Bonsai: opens an IFC, keeps its undo in step with Blender's, and saves it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from uuid import uuid4

import bpy
import numpy as np
from bpy.types import Context, Object, Operator

from ..core.ifc.raw import Model
from ..core.method.inputs.inventory import Kind, Subject
from ..core.method.numbers.distribution import Floats
from .links import ModelLink

if TYPE_CHECKING:
    from ..core.geometry.meshes import MeshSource

# Kept on the scene and its objects, so that Blender's undo and a saved .blend carry them.
_LINK, _SUBJECT = "service_life_model", "service_life_subject"
_MOST_UNDO_STEPS = 256  # the most that Blender's preferences allow


@dataclass
class _Session:
    model: Model
    path: str  # kept here too, or undoing past a Save As would aim the next save at the file before
    step: int  # how many edits have been made to it
    saved: tuple[int, int]  # the revision that is in the file
    edits: int = 0  # never goes back, so that another edit after an undo is a new revision
    meshes: MeshSource | None = None  # those that were made as it was opened


class Opened(NamedTuple):
    file: str
    model: Model
    subjects: dict[int, Subject]
    meshes: MeshSource


_sessions: dict[str, _Session] = {}


@cache
def is_available() -> bool:
    return find_spec("ifcopenshell") is not None


def has_model() -> bool:
    return _LINK in bpy.context.scene and is_available()


def path() -> str:
    link = bpy.context.scene[_LINK]
    return _sessions[link["token"]].path if link["token"] in _sessions else str(link["path"])


def has_unsaved_edits() -> bool:
    session = _sessions.get(bpy.context.scene[_LINK]["token"])
    return session is not None and session.saved != (session.step, session.edits)


def model() -> Model | None:
    return _session().model if has_model() else None


def revision() -> Hashable:
    session = _session()
    return session.step, session.edits


def subject_id(obj: Object) -> int:
    link = None if obj.library else obj.get(_SUBJECT)
    if link is None or link["token"] != bpy.context.scene[_LINK]["token"]:
        return 0
    # Another tool may have renumbered the file since the .blend was saved.
    for find, key in ((_session().model.by_id, link["id"]), (_session().model.by_guid, link["global_id"])):
        try:
            if getattr(entity := find(key), "GlobalId", None) == link["global_id"]:
                return int(entity.id())
        except RuntimeError:
            continue
    return 0


def meshes(model: Model) -> MeshSource:
    """The objects of a .blend are not used, since the IFC may have been exported again since it was saved."""
    from ..core.geometry.meshes import KeptMeshes

    session = _session()
    session.meshes = session.meshes or KeptMeshes(model)
    return session.meshes


def scene_frame() -> Floats:
    frame = np.eye(4)
    frame[:3, 3] -= bpy.context.scene[_LINK].get("origin", (0, 0, 0))[:]
    return frame


def links() -> list[ModelLink]:
    return [ModelLink(Path(each)) for each in bpy.context.scene[_LINK].get("links", "").splitlines()]


def set_links(paths: Iterable[Path]) -> None:
    record = bpy.context.scene[_LINK]
    record["links"] = "\n".join(map(str, dict.fromkeys(paths)))
    if "origin" not in record:  # in a .blend of format 1
        from ..core.geometry.meshes import origin_of
        from ..core.ifc.read.structure import read_structure

        ids = [each.id for each in read_structure(_session().model).of_kind(Kind.OCCURRENCE)]
        record["origin"] = origin_of(meshes(_session().model)(ids)).tolist()


def edit(operator: Operator, context: Context, write: Callable[[], object]) -> None:
    session = _session()
    session.model.begin_transaction()
    try:
        write()
    except BaseException:
        session.model.discard_transaction()
        raise
    session.model.end_transaction()
    session.edits += 1
    session.step = context.scene[_LINK]["step"] = session.step + 1


def read(file: str) -> Opened:
    """Do the slow part of opening a model, which needs no Blender."""
    from ..core.geometry.meshes import KeptMeshes
    from ..core.ifc.model_files import open_model
    from ..core.ifc.read.structure import read_structure

    opened = open_model(file)
    subjects = {subject.id: subject for subject in read_structure(opened).of_kind(Kind.OCCURRENCE)}
    list((kept := KeptMeshes(opened))(subjects))
    return Opened(file, opened, subjects, kept)


def load(source: Opened) -> None:
    """Replace the objects of the model that was open."""
    from ..core.geometry.meshes import origin_of
    from .meshing import add_object

    file, opened, subjects, kept = source
    by_id = {mesh.element_id: mesh for mesh in kept(subjects)}
    _remove_objects()
    scene, token, origin = bpy.context.scene, uuid4().hex, origin_of(by_id.values())
    collection = bpy.data.collections.new(Path(file).name)
    collection[_SUBJECT] = token
    # Blender keeps objects sorted by name, and finds each one's place by searching from the end.
    names = {id_: f"{subject.ifc_class}/{subject.label}" for id_, subject in subjects.items()}
    for id_, subject in sorted(subjects.items(), key=lambda each: names[each[0]].lower()):
        obj = add_object(collection, names[id_], by_id.get(id_), origin)
        obj[_SUBJECT] = {"token": token, "id": id_, "global_id": subject.global_id}
    scene.collection.children.link(collection)
    scene[_LINK] = {"token": token, "path": str(Path(file).resolve()), "step": 0, "origin": origin.tolist()}
    _start(token, opened, path(), 0)
    _sessions[token].meshes = kept


def save(file: str) -> None:
    from ..core.ifc.model_files import save_model

    session = _session()
    save_model(session.model, file)
    session.saved = session.step, session.edits
    session.path = bpy.context.scene[_LINK]["path"] = str(Path(file).resolve())


def note_path() -> None:
    """Record the IFC's path before the .blend is saved, since undo may have taken that record back."""
    if has_model():
        bpy.context.scene[_LINK]["path"] = path()


def forget() -> None:
    _sessions.clear()


def _start(token: str, opened: Model, file: str, step: int) -> None:
    opened.set_history_size(_MOST_UNDO_STEPS)
    _sessions[token] = _Session(opened, file, step, saved=(step, 0))


def _session() -> _Session:
    """Return the scene's model, brought to the step that Blender's undo has left the scene at."""
    from ..core.ifc.model_files import open_model

    link = bpy.context.scene[_LINK]
    if link["token"] not in _sessions:
        _start(link["token"], open_model(link["path"]), link["path"], link["step"])
    session = _sessions[link["token"]]
    while session.step != link["step"]:
        is_back = session.step > link["step"]
        session.model.undo() if is_back else session.model.redo()
        session.step += -1 if is_back else 1
    return session


def _remove_objects() -> None:
    link = bpy.context.scene.get(_LINK)
    token = link["token"] if link else ""
    objects = [obj for obj in bpy.data.objects if _SUBJECT in obj and obj[_SUBJECT]["token"] == token]
    bpy.data.batch_remove([*objects, *{obj.data for obj in objects if obj.data}])
    for collection in [each for each in bpy.data.collections if each.get(_SUBJECT) == token and not each.all_objects]:
        bpy.data.collections.remove(collection)
