"""Reads an Inventory from a model, and patches one after an edit."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...fields.kinds import Dialect
from ...fields.psets import Pset, StoredPset, in_file_order
from ...fields.storage import Storage, is_home
from ...fields.table import ISO
from ...method.inputs import keys
from ...method.inputs.factors import DEFAULT_SCALE
from ...method.inputs.inventory import Inventory, Kind
from ...method.inputs.values import Doubt, Value
from ...support.messages import Message
from ...support.progress import advance
from .. import raw
from ..encoding.decode import decode_psets
from ..raw import Model
from .loader import Loader, find_settings_set
from .structure import read_structure


def read_model(model: Model) -> Inventory:
    """Read everything that the method needs from a model, as plain records."""
    advance(Message("reading-model"))
    structure = read_structure(model)
    advance(Message("reading-model"), 0.4)
    loader = Loader(model)
    return _with_values(structure, loader, loader.of_all())


def read_touched(model: Model, inventory: Inventory, touched: Collection[int]) -> Inventory:
    """Return the Inventory after `apply_change`, reading only the subjects that it touched."""
    loader = Loader(model)
    if inventory.project_id in touched and _storage_changed(loader, inventory):
        return _with_values(inventory, loader, {id_: [] for id_ in inventory.values} | loader.of_all())
    return _with_values(inventory, loader, loader.of(touched))


def read_foreign(model: Model, inventory: Inventory, subject_ids: Collection[int]) -> dict[int, dict[str, Value]]:
    """Return what other tools state for these subjects, even where a value of ours stands in front of it."""
    loader = Loader(model)
    storage = read_storage(loader, inventory.project_id)

    def theirs(pset: Pset) -> Pset:
        return pset._replace(props=tuple(prop for prop in pset.props if not is_home(pset.name, prop.name)))

    values = {}
    for subject_id, stored in loader.of(subject_ids).items():
        psets = (theirs(each.pset) for each in in_file_order(stored))
        values[subject_id], _ = decode_psets(psets, inventory.subjects[subject_id].kind, storage)
    return values


def read_settings(loader: Loader, project_id: int) -> dict[str, Value]:
    psets = [each.pset for each in loader.of([project_id])[project_id]]
    return decode_psets(psets, Kind.PROJECT, Storage(loader.dialect, ISO, loader.prefix))[0]


def storage_of(dialect: Dialect, settings: Mapping[str, Value], prefix: str) -> Storage:
    scale = settings.get(keys.GRADE_SCALE, Value(DEFAULT_SCALE)).content
    dialect = replace(dialect, grades=tuple(name for name, _ in scale))
    return Storage(dialect, settings.get(keys.PROFILE, Value(ISO)).content, prefix)


def read_storage(loader: Loader, project_id: int) -> Storage:
    return storage_of(loader.dialect, read_settings(loader, project_id), loader.prefix)


def _storage_changed(loader: Loader, inventory: Inventory) -> bool:
    settings, prefix = inventory.stated(inventory.project_id), inventory.setting(keys.PREFIX, Storage.prefix)
    return read_storage(loader, inventory.project_id) != storage_of(loader.dialect, settings, prefix)


def _with_values(inventory: Inventory, loader: Loader, by_subject: dict[int, list[StoredPset]]) -> Inventory:
    storage = read_storage(loader, inventory.project_id)
    values, doubts = dict(inventory.values), dict(inventory.doubts)
    decoded: dict[tuple[Kind, tuple[Pset, ...]], tuple[dict[str, Value], tuple[Doubt, ...]]] = {}
    for subject_id, stored in by_subject.items():
        if subject := inventory.subjects.get(subject_id):
            psets = tuple(each.pset for each in in_file_order(stored))
            if (result := decoded.get((subject.kind, psets))) is None:
                result = decoded[subject.kind, psets] = decode_psets(psets, subject.kind, storage)
            values[subject_id], doubts[subject_id] = stated, doubted = result
            if not stated:
                del values[subject_id]
            if not doubted:
                del doubts[subject_id]
    settings = find_settings_set(loader.model)
    data_id = "" if settings is None else raw.text(settings, raw.GLOBAL_ID)
    return replace(inventory, values=values, doubts=doubts, data_id=data_id)
