"""Works out what a Change does to a model's sets, and refuses it if need be. Writes nothing."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from ...fields.kinds import refuse_unstorable
from ...fields.psets import HISTORY_SETS, OWN_IMPACTS, OWN_SETS, PREFIX, Pset, StoredPset, in_file_order
from ...fields.storage import Storage
from ...fields.table import DEFAULT_PREFIX, FIELDS, FORMAT_VERSION, field_of, known_field
from ...method.inputs import keys
from ...method.inputs.inventory import Kind
from ...method.inputs.list_edits import apply_list_edit
from ...method.inputs.values import Change, Edit, Value
from ...support.garbage import without_collection
from ...support.library_paths import relative_names
from ...support.messages import Refusal
from ...support.text import squash
from .. import raw
from ..classes import kind_of
from ..encoding.decode import decode_psets
from ..encoding.editing import PsetEditor
from ..locations import folders_of
from ..raw import Entity, Model
from ..read.loader import Loader
from ..read.values import read_settings, storage_of


class PsetEdit(NamedTuple):
    """One pset of one subject: as it is stored, if it is, and as it should be, if at all."""

    subject_id: int
    kind: Kind
    old: StoredPset | None
    new: Pset | None


@dataclass(frozen=True)
class PsetEdits:
    storage: Storage
    psets: tuple[PsetEdit, ...]
    renamed: tuple[tuple[int, StoredPset], ...] = ()  # by subject id: our sets, when the prefix changes
    is_upgrade: bool = False  # the model may hold what an earlier format version stored
    inspected: frozenset[int] = frozenset()  # the subjects whose photographs may have changed

    @property
    def touched(self) -> set[int]:
        return {pset_edit.subject_id for pset_edit in self.psets} | {subject_id for subject_id, _ in self.renamed}


@without_collection()
def plan_edits(model: Model, change: Change) -> PsetEdits:
    raw.refuse_streamed(model)
    projects = raw.by_type(model, "IfcProject")
    if not projects:
        raise Refusal("no-project")
    project_id, loader = projects[0].id(), Loader(model, is_for_edit=True)
    settings = read_settings(loader, project_id)
    version = settings.get(keys.FORMAT_VERSION)
    refuse_newer_format(version.content if version else None)

    edits: dict[int, list[Edit]] = defaultdict(list)
    for edit in change.edits:
        edits[edit.subject_id].append(_relative(model, edit) if edit.key == keys.LIBRARIES else edit)
    kinds = _checked_kinds(model, edits)
    prefix = loader.prefix
    for edit in edits.get(project_id, ()):
        settings.pop(edit.key, None)
        settings |= {edit.key: edit.value} if edit.value else {}
        if edit.key == keys.PREFIX:
            prefix = edit.value.content if edit.value else DEFAULT_PREFIX
    storage = storage_of(loader.dialect, settings, prefix)

    pset_edits = _pset_edits(loader, storage, edits, kinds)
    is_upgrade = version is None or version.content < FORMAT_VERSION
    upkeep = [Edit(project_id, keys.FORMAT_VERSION, Value(FORMAT_VERSION))] if is_upgrade else []
    if libraries := settings.get(keys.LIBRARIES):  # the model may have been saved in another folder
        listed = _relative(model, Edit(project_id, keys.LIBRARIES, libraries))
        upkeep += [listed] if listed.value != libraries else []
    if pset_edits and upkeep:
        pset_edits = [each for each in pset_edits if each.subject_id != project_id]
        pset_edits += _pset_edits(loader, storage, {project_id: edits[project_id] + upkeep}, {project_id: Kind.PROJECT})
    renamed = []
    if prefix != loader.prefix and (by_subject := loader.of_all()):
        _refuse_taken_names(model, loader.prefix, storage)
        for subject_id, stored in by_subject.items():
            renamed += [(subject_id, each) for each in stored if each.pset.name.startswith(PREFIX)]
    inspected = frozenset(each.subject_id for each in change.edits if keys.split(each.key)[0] == keys.INSPECTIONS)
    return PsetEdits(storage, tuple(pset_edits), tuple(renamed), is_upgrade, inspected)


def _relative(model: Model, edit: Edit) -> Edit:
    """Make library paths relative. A full path reveals the author's computer, and fails on a colleague's."""
    if edit.value is None or not (folders := folders_of(model)):
        return edit
    FIELDS[edit.key].check(edit.value.content)
    return replace(edit, value=replace(edit.value, content=relative_names(edit.value.content, folders, folders[0])))


def refuse_newer_format(version: int | None, *, is_previous: bool = False) -> None:
    if version and version > FORMAT_VERSION:
        raise Refusal("previous-format-newer" if is_previous else "format-newer", version=version, own=FORMAT_VERSION)


def _refuse_taken_names(model: Model, old_prefix: str, storage: Storage) -> None:
    """Refuse a prefix under which another tool's set would become ours to rewrite."""
    if squash(storage.prefix) in (squash(old_prefix), squash(DEFAULT_PREFIX)):
        return
    names = {squash(storage.set_name(name)) for name in (*OWN_SETS, *HISTORY_SETS)}
    for definition in raw.by_type(model, "IfcPropertySet"):
        if squash(name := raw.text(definition, raw.NAME)) in names or name.startswith(storage.set_name(OWN_IMPACTS)):
            raise Refusal("prefix-taken", name=name)


def _checked_kinds(model: Model, edits: dict[int, list[Edit]]) -> dict[int, Kind]:
    """Check the edits and return each subject's kind. Subjects of one class with the same values share a check."""
    kinds: dict[int, Kind] = {}
    known: dict[object, Kind] = {}
    for subject_id, subject_edits in edits.items():
        try:
            entity = raw.by_id(model, subject_id)
        except RuntimeError as error:
            raise Refusal("subject-gone", subject_id=subject_id) from error
        if (signature := (entity.is_a(), *[(edit.key, id(edit.value)) for edit in subject_edits])) not in known:
            known[signature] = _checked_kind(entity, subject_edits)
        kinds[subject_id] = known[signature]
    return kinds


def _checked_kind(entity: Entity, edits: list[Edit]) -> Kind:
    kind = kind_of(entity)
    for edit in edits:
        is_restated = edit.key == keys.STATED_LIFE and kind is Kind.OCCURRENCE and edit.value
        field = field_of(keys.REFERENCE_LIFE if is_restated else edit.key)
        if field is None or field.group is None:
            raise Refusal("field-not-writable", key=edit.key)
        if kind not in field.on:
            raise Refusal("field-not-on-class", field=field.label, id=entity.id(), ifc_class=entity.is_a())
        if edit.value:
            field.check(edit.value.content)
            refuse_unstorable(edit.value.source + edit.value.reason)
    assert kind is not None
    return kind


def _pset_edits(
    loader: Loader, storage: Storage, edits: dict[int, list[Edit]], kinds: dict[int, Kind]
) -> list[PsetEdit]:
    pset_edits = []
    known: dict[object, list[tuple[int, Pset | None]]] = {}
    for subject_id, stored in loader.of(edits).items():
        stored = in_file_order(stored)
        psets, kind = tuple(each.pset for each in stored), kinds[subject_id]
        signature = kind, psets, tuple((edit.key, edit.value, edit.only) for edit in edits[subject_id])
        if (differences := known.get(signature)) is None:
            differences = known[signature] = _differences(psets, PsetEditor(psets, kind, storage), edits[subject_id])
        for at, new in differences:
            pset_edits.append(PsetEdit(subject_id, kind, stored[at] if at < len(stored) else None, new))
    return pset_edits


def _differences(psets: tuple[Pset, ...], editor: PsetEditor, edits: list[Edit]) -> list[tuple[int, Pset | None]]:
    stored: dict[str, Value | None] = {}
    if any(edit.only is not None for edit in edits):
        stored |= decode_psets(psets, editor.kind, editor.storage)[0]
    for edit in edits:
        value = stored[edit.key] = apply_list_edit(stored.get(edit.key), edit)
        if edit.key == keys.STATED_LIFE and value:
            editor.restate(value)
        else:
            editor.set(known_field(edit.key), value)
    return [
        (position, Pset(new.name, new.props, editor.stamps.get(new.name)) if new.props else None)
        for position, (new, old) in enumerate(zip_longest(editor.close(), psets))
        if set(new.props) != set(old.props if old else ())
    ]
