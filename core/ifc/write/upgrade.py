"""Brings what format version 1 stored up to date, as part of the next edit. No value changes."""

from ...fields.psets import PERCENT, SERIES, TABLE
from .. import raw
from ..entities import copy_entity
from ..raw import Entity, Model
from ..read.loader import definitions_in, material_sets
from ..series import properties_using
from ..stamps import APPLICATION, NOT_STATED, is_ours, read_owner_history, was_added_by_us, with_stamp
from .histories import history_links
from .removing import Remover
from .separating import separate_sets
from .store import Store


def remove_first_users(model: Model) -> None:
    """Remove version 1's placeholder user, unless it is in use. As the first user, Bonsai took it for its own."""
    remover = Remover(model)
    for user in () if model.schema == "IFC2X3" else model.by_type("IfcPersonAndOrganization"):
        histories = list(model.get_inverse(user))
        stamps = [read_owner_history(raw.bare(each)) for each in histories if each.is_a("IfcOwnerHistory")]
        is_placeholder = user.ThePerson is not None and user.ThePerson.FamilyName == NOT_STATED
        if not (is_placeholder and histories and len(stamps) == len(histories) and all(map(is_ours, stamps))):
            break
        for history, stamp in zip(histories, stamps, strict=True):
            for rooted in model.get_inverse(history):
                remover.assign(rooted, raw.OWNER_HISTORY, None)
                if rooted.is_a("IfcPropertySet"):
                    rooted.Description = with_stamp(rooted.Description, stamp)
    remover.remove_unused()


def upgrade_sets(store: Store) -> None:
    """Separate the sets and series that version 1 let occurrences share, and give its tables' chances a unit."""
    model = store.model
    for table in model.by_type(TABLE):
        if table.DefinedUnit is None and any(map(_is_our_set, model.get_inverse(table))) and _holds_percents(table):
            table.DefinedUnit = store.to_entity(PERCENT)
    separate_sets(store, raw.by_type(model, "IfcRelDefinesByProperties"))
    links = history_links(model)
    sets = [model.by_id(each.id()) for link in links for each in definitions_in(link) if was_added_by_us(each)]
    for prop in (each for definition in sets for each in definition.HasProperties if each.is_a(SERIES)):
        series = prop.PropertyReference
        if series is not None and series.is_a("IfcTimeSeries") and _is_shared(model, series):
            store.assign(prop, 3, copy_entity(model, series))


def _is_our_set(owner: Entity) -> bool:
    if owner.is_a("IfcPropertySet"):
        return was_added_by_us(raw.bare(owner))
    ifc_class, _, properties_at, _ = material_sets(owner.is_a(True).partition(".")[0])
    properties = owner[properties_at] if owner.is_a(ifc_class) else ()
    return any(each.Name == "RecordedWith" and APPLICATION in str(each) for each in properties)


def _holds_percents(table: Entity) -> bool:
    return bool(table.DefinedValues) and table.DefinedValues[-1].wrappedValue == 100


def _is_shared(model: Model, series: Entity) -> bool:
    entries = {each.id(): each for each in series.Values}.values()
    return len(properties_using(model, series)) > 1 or any(len(model.get_inverse(each)) > 1 for each in entries)
