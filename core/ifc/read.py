"""Reads an Inventory from a model, and patches one after an edit."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from ..method import keys
from ..method.factors import DEFAULT_SCALE
from ..method.inventory import Inventory, Kind
from ..method.values import Doubt, Value
from . import raw
from .decode import decode_sheets
from .fields import ISO
from .kinds import Dialect
from .layout import Layout, is_home
from .load import Loader, find_settings_set
from .raw import Model
from .sheets import Attached, Sheet, in_file_order
from .structure import read_structure


def read_inventory(model: Model) -> Inventory:
    """Everything that the method needs from a model, as plain records."""
    structure, loader = read_structure(model), Loader(model)
    return _with_values(structure, loader, loader.of_all())


def patch_inventory(model: Model, inventory: Inventory, touched: Collection[int]) -> Inventory:
    """The Inventory after `apply_change`, reading only the subjects that it touched."""
    loader = Loader(model)
    if inventory.project_id in touched and read_layout(loader, inventory.project_id) != _layout(loader, inventory):
        return _with_values(inventory, loader, {id_: [] for id_ in inventory.values} | loader.of_all())
    return _with_values(inventory, loader, loader.of(touched))


def read_foreign(model: Model, inventory: Inventory, subject_ids: Collection[int]) -> dict[int, dict[str, Value]]:
    """What other tools state for these subjects, even where a value of ours stands in front of it."""
    loader = Loader(model)
    layout = read_layout(loader, inventory.project_id)

    def theirs(sheet: Sheet) -> Sheet:
        return sheet._replace(props=tuple(prop for prop in sheet.props if not is_home(sheet.name, prop.name)))

    return {
        id_: decode_sheets((theirs(each.sheet) for each in in_file_order(found)), inventory.subjects[id_].kind, layout)[
            0
        ]
        for id_, found in loader.of(subject_ids).items()
    }


def read_settings(loader: Loader, project_id: int) -> dict[str, Value]:
    sheets = [each.sheet for each in loader.of([project_id])[project_id]]
    return decode_sheets(sheets, Kind.PROJECT, Layout(loader.dialect, ISO, loader.prefix))[0]


def layout_of(dialect: Dialect, settings: Mapping[str, Value], prefix: str) -> Layout:
    scale = settings.get(keys.GRADE_SCALE, Value(DEFAULT_SCALE)).content
    dialect = replace(dialect, grades=tuple(name for name, _ in scale))
    return Layout(dialect, settings.get(keys.PROFILE, Value(ISO)).content, prefix)


def read_layout(loader: Loader, project_id: int) -> Layout:
    return layout_of(loader.dialect, read_settings(loader, project_id), loader.prefix)


def _layout(loader: Loader, inventory: Inventory) -> Layout:
    settings = inventory.stated(inventory.project_id)
    return layout_of(loader.dialect, settings, inventory.setting(keys.PREFIX, Layout.prefix))


def _with_values(inventory: Inventory, loader: Loader, attached: dict[int, list[Attached]]) -> Inventory:
    layout = read_layout(loader, inventory.project_id)
    values, doubts = dict(inventory.values), dict(inventory.doubts)
    decoded: dict[tuple[Kind, tuple[Sheet, ...]], tuple[dict[str, Value], tuple[Doubt, ...]]] = {}
    for subject_id, found in attached.items():
        if subject := inventory.subjects.get(subject_id):
            likeness = subject.kind, tuple(each.sheet for each in in_file_order(found))
            stated, doubted = decoded.get(likeness) or decoded.setdefault(
                likeness, decode_sheets(likeness[1], subject.kind, layout)
            )
            values[subject_id], doubts[subject_id] = stated, doubted
            if not stated:
                del values[subject_id]
            if not doubted:
                del doubts[subject_id]
    settings = find_settings_set(loader.model)
    data_id = "" if settings is None else raw.text(settings, 0)
    return replace(inventory, values=values, doubts=doubts, data_id=data_id)
