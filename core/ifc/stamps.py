"""Who recorded a set, with what, and when: in its owner history, its description, or a material's properties."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time

from ..fields.psets import SINGLE, Prop, Typed, make_prop
from ..method.inputs.values import Stamp
from ..support.version import VERSION
from . import raw
from .raw import Entity, Model

APPLICATION = "Service Life"
NOT_STATED = "Not stated"  # IFC demands a name for both person and organisation
STAMP_NAMES = ("RecordedBy", "RecordedFor", "RecordedWith", "RecordedOn")
_DESCRIBED = re.compile(
    r"(?:^| \| )(?:RecordedBy: (.*?) \| )?(?:RecordedFor: (.*?) \| )?RecordedWith: ([^|]*) \| RecordedOn: (\S+)$",
    re.DOTALL,
)


def keeps_owners(model: Model) -> bool:
    """Tell whether stamps go in owner histories. Bonsai takes a model's first user for its own, so we add none."""
    return model.schema == "IFC2X3" or bool(raw.by_type(model, "IfcPersonAndOrganization"))


def was_added_by_us(rooted: Entity) -> bool:
    """Tell whether this add-on added a raw entity, even if another tool has edited it since."""
    if (history := rooted.get_argument(raw.OWNER_HISTORY)) is None:
        return is_ours(described_stamp(raw.text(rooted, raw.DESCRIPTION)))
    return any(raw.text(application, 2) == APPLICATION for application in raw.related(history, 1))


def described_stamp(description: str) -> Stamp | None:
    parts = _DESCRIBED.search(description) if "RecordedOn" in description else None
    return _from_texts(*(each or "" for each in parts.groups())) if parts else None


def with_stamp(description: str | None, stamp: Stamp | None) -> str | None:
    """Return a set's description with this stamp, or none, in the place of any that it had."""
    named = [f"{prop.name}: {prop.plain}" for prop in stamp_props(stamp)] if stamp else []
    return " | ".join(filter(None, (_DESCRIBED.sub("", description or ""), *named))) or None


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
    moment = datetime.now(UTC)
    if stamp.day and stamp.day != moment.date():
        moment = datetime.combine(stamp.day, time(12), UTC)
    when = int(moment.timestamp())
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
    texts = {prop.name: str(prop.plain or "") for prop in props if prop.name in STAMP_NAMES}
    return _from_texts(*(texts.get(name, "") for name in STAMP_NAMES)) if texts else None


def _from_texts(author: str, organisation: str, application: str, written: str) -> Stamp:
    day = None
    with suppress(ValueError):
        day = date.fromisoformat(written)
    return Stamp(author, organisation, application, day)
