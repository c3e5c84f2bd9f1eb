"""Who recorded a set, with what, and when: its owner history, or properties on a material, which has none."""

from __future__ import annotations

from contextlib import suppress
from datetime import UTC, date, datetime, time

from ..method.values import Stamp
from ..version import VERSION
from . import raw
from .raw import Entity, Model
from .sheets import SINGLE, Prop, Typed, make_prop

APPLICATION = "Service Life"
NOT_STATED = "Not stated"  # IFC demands a name for both person and organisation
STAMP_NAMES = ("RecordedBy", "RecordedFor", "RecordedWith", "RecordedOn")


def read_owner_history(history: Entity) -> Stamp:
    user = history.get_argument(5) or history.get_argument(0)
    application = history.get_argument(6) or history.get_argument(1)
    person, organisation = (user.get_argument(0), user.get_argument(1)) if user else (None, None)
    author = (f"{raw.text(person, 2)} {raw.text(person, 1)}".strip() or raw.text(person, 0)) if person else ""
    tool = raw.text(application, 2) if application else ""
    day = None
    if seconds := history.get_argument(4) or history.get_argument(7):
        with suppress(OverflowError, OSError, ValueError):
            day = datetime.fromtimestamp(seconds, UTC).date()
    return Stamp(
        author.removeprefix(NOT_STATED),
        raw.text(organisation, 1).removeprefix(NOT_STATED) if organisation else "",
        f"{tool} {raw.text(application, 1)}" if tool == APPLICATION else tool,
        day,
    )


def new_global_id() -> str:
    import ifcopenshell.guid

    return ifcopenshell.guid.new()


def stamp_now(author: str, organisation: str) -> Stamp:
    return Stamp(author, organisation, f"{APPLICATION} {VERSION}", datetime.now(UTC).date())


def is_ours(stamp: Stamp | None) -> bool:
    return stamp is not None and stamp.day is not None and stamp.application.startswith(f"{APPLICATION} ")


def add_owner_history(model: Model, stamp: Stamp) -> Entity:
    version = stamp.application.removeprefix(f"{APPLICATION} ")
    firm = _find_or_add(model, "IfcOrganization", Name=stamp.organisation or NOT_STATED)
    person = _find_or_add(model, "IfcPerson", FamilyName=stamp.author or NOT_STATED, GivenName=None)
    user = _find_or_add(model, "IfcPersonAndOrganization", ThePerson=person, TheOrganization=firm)
    application = _find_or_add(
        model,
        "IfcApplication",
        ApplicationDeveloper=_find_or_add(model, "IfcOrganization", Name=APPLICATION),
        Version=version,
        ApplicationFullName=APPLICATION,
        ApplicationIdentifier=f"service_life {version}",
    )
    now = datetime.now(UTC)
    when = int(
        (now if stamp.day in (None, now.date()) else datetime.combine(stamp.day or now, time(12), UTC)).timestamp()
    )
    return model.create_entity("IfcOwnerHistory", user, application, None, "ADDED", when, user, application, when)


def _find_or_add(model: Model, ifc_class: str, **attributes: object) -> Entity:
    for entity in model.by_type(ifc_class):
        if all(getattr(entity, name) == value for name, value in attributes.items()):
            return entity
    return model.create_entity(ifc_class, **attributes)


def stamp_props(stamp: Stamp) -> tuple[Prop, ...]:
    texts = (stamp.author, stamp.organisation, stamp.application, str(stamp.day))
    pairs = zip(STAMP_NAMES, texts, strict=True)
    return tuple(make_prop(SINGLE, name, Typed("IfcLabel", text)) for name, text in pairs if text)


def read_stamp_props(props: tuple[Prop, ...]) -> Stamp | None:
    found = {prop.name: str(prop.plain or "") for prop in props if prop.name in STAMP_NAMES}
    author, organisation, application, written = (found.get(name, "") for name in STAMP_NAMES)
    day = None
    with suppress(ValueError):
        day = date.fromisoformat(written)
    return Stamp(author, organisation, application, day) if found else None
