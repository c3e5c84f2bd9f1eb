"""Works out what a Change does to a model's sets, and refuses it if need be. Writes nothing."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from ..collection import without_collection
from ..library_files import relative_names
from ..method import keys
from ..method.errors import Refusal
from ..method.inventory import Kind
from ..method.updating import on_top_of
from ..method.values import Change, Edit, Value
from . import raw
from .decode import decode_sheets
from .draft import Draft
from .fields import DEFAULT_PREFIX, FIELDS, FORMAT_VERSION
from .kinds import refuse_unstorable
from .layout import Layout
from .load import Loader, squashed
from .locations import folders_of
from .raw import Entity, Model
from .read import layout_of, read_settings
from .roles import kind_of
from .sheets import HISTORY_SETS, OWN_IMPACTS, OWN_SETS, PREFIX, Attached, Sheet, in_file_order


class Revision(NamedTuple):
    """One sheet of one subject: as it is stored, if it is, and as it should be, if at all."""

    subject_id: int
    kind: Kind
    old: Attached | None
    new: Sheet | None


@dataclass(frozen=True)
class Revisions:
    layout: Layout
    sheets: tuple[Revision, ...]
    renamed: tuple[tuple[int, Attached], ...] = ()  # by subject id: our sets, when the prefix changes
    is_upgrade: bool = False  # the model may hold what an earlier format version stored

    @property
    def touched(self) -> set[int]:
        return {revision.subject_id for revision in self.sheets} | {subject_id for subject_id, _ in self.renamed}


@without_collection()
def revise(model: Model, change: Change) -> Revisions:
    raw.refuse_streamed(model)
    projects = raw.by_type(model, "IfcProject")
    if not projects:
        raise Refusal("the model has no IfcProject")
    project_id, loader = projects[0].id(), Loader(model, is_for_edit=True)
    settings = read_settings(loader, project_id)
    version = settings.get(keys.FORMAT_VERSION)
    refuse_newer_format(version.content if version else None, "this model")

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
    layout = layout_of(loader.dialect, settings, prefix)

    revisions = _revisions(loader, layout, edits, kinds)
    is_upgrade = version is None or version.content < FORMAT_VERSION
    upkeep = [Edit(project_id, keys.FORMAT_VERSION, Value(FORMAT_VERSION))] * is_upgrade
    if libraries := settings.get(keys.LIBRARIES):  # the model may have been saved in another folder
        listed = _relative(model, Edit(project_id, keys.LIBRARIES, libraries))
        upkeep += [listed] * (listed.value != libraries)
    if revisions and upkeep:
        revisions = [revision for revision in revisions if revision.subject_id != project_id]
        revisions += _revisions(loader, layout, {project_id: edits[project_id] + upkeep}, {project_id: Kind.PROJECT})
    everything = loader.of_all() if prefix != loader.prefix else {}
    if everything:
        _refuse_taken_names(model, loader.prefix, layout)
    renamed = [(id_, each) for id_, found in everything.items() for each in found if each.sheet.name.startswith(PREFIX)]
    return Revisions(layout, tuple(revisions), tuple(renamed), is_upgrade)


def _relative(model: Model, edit: Edit) -> Edit:
    """A library's full path would tell of the author's computer, and lead nowhere on a colleague's."""
    if edit.value is None or not (folders := folders_of(model)):
        return edit
    FIELDS[edit.key].check(edit.value.content)
    return replace(edit, value=replace(edit.value, content=relative_names(edit.value.content, folders, folders[0])))


def refuse_newer_format(version: int | None, what: str) -> None:
    if version and version > FORMAT_VERSION:
        raise Refusal(
            f"{what} holds service life data in format version {version}, and this release writes"
            f" version {FORMAT_VERSION}; update Service Life first"
        )


def _refuse_taken_names(model: Model, old_prefix: str, layout: Layout) -> None:
    """Another tool's set would become ours to rewrite."""
    if squashed(layout.prefix) in (squashed(old_prefix), squashed(DEFAULT_PREFIX)):
        return
    names = {squashed(layout.set_name(name)) for name in (*OWN_SETS, *HISTORY_SETS)}
    for pset in raw.by_type(model, "IfcPropertySet"):
        if squashed(name := raw.text(pset, 2)) in names or name.startswith(layout.set_name(OWN_IMPACTS)):
            raise Refusal(f"Prefix: the model already has a set named {name}; choose another prefix")


def _checked_kinds(model: Model, edits: dict[int, list[Edit]]) -> dict[int, Kind]:
    """Subjects of one class that get the very same values are checked once."""
    kinds: dict[int, Kind] = {}
    known: dict[object, Kind] = {}
    for subject_id, own in edits.items():
        try:
            entity = raw.by_id(model, subject_id)
        except RuntimeError as error:
            raise Refusal(f"#{subject_id} is no longer in the model") from error
        if (likeness := (entity.is_a(), *[(edit.key, id(edit.value)) for edit in own])) not in known:
            known[likeness] = _checked_kind(entity, own)
        kinds[subject_id] = known[likeness]
    return kinds


def _checked_kind(entity: Entity, edits: list[Edit]) -> Kind:
    kind = kind_of(entity)
    for edit in edits:
        is_restated = edit.key == keys.STATED_LIFE and kind is Kind.OCCURRENCE and edit.value
        field = FIELDS.get(keys.REFERENCE_LIFE if is_restated else edit.key)
        if field is None or field.group is None:
            raise Refusal(f"'{edit.key}' is not a field that can be written")
        if kind not in field.on:
            raise Refusal(f"{field.label} cannot be set on #{entity.id()}, which is an {entity.is_a()}")
        if edit.value:
            field.check(edit.value.content)
            refuse_unstorable(edit.value.source + edit.value.reason)
    assert kind is not None
    return kind


def _revisions(loader: Loader, layout: Layout, edits: dict[int, list[Edit]], kinds: dict[int, Kind]) -> list[Revision]:
    revisions = []
    outcomes: dict[object, list[tuple[int, Sheet | None]]] = {}
    for subject_id, found in loader.of(edits).items():
        found = in_file_order(found)
        sheets, kind = tuple(each.sheet for each in found), kinds[subject_id]
        likeness = kind, sheets, tuple((edit.key, edit.value, edit.only) for edit in edits[subject_id])
        differences = outcomes.get(likeness)
        if differences is None:
            differences = outcomes[likeness] = _differences(sheets, Draft(sheets, kind, layout), edits[subject_id])
        revisions += [
            Revision(subject_id, kind, found[at] if at < len(found) else None, new) for at, new in differences
        ]
    return revisions


def _differences(sheets: tuple[Sheet, ...], draft: Draft, edits: list[Edit]) -> list[tuple[int, Sheet | None]]:
    stored: dict[str, Value | None] = {}
    if any(edit.only is not None for edit in edits):
        stored |= decode_sheets(sheets, draft.kind, draft.layout)[0]
    for edit in edits:
        value = stored[edit.key] = on_top_of(stored.get(edit.key), edit)
        if edit.key == keys.STATED_LIFE and value:
            draft.restate(value)
        else:
            draft.set(FIELDS[edit.key], value)
    return [
        (position, Sheet(new.name, new.props, draft.stamps.get(new.name)) if new.props else None)
        for position, (new, old) in enumerate(zip_longest(draft.close(), sheets))
        if set(new.props) != set(old.props if old else ())
    ]
