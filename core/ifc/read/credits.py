"""Reads the project's name, client, author and revision. Our own title block comes first."""

from typing import NamedTuple

from ...fields.psets import SINGLE
from ...fields.table import FIELDS
from ...method.inputs import keys
from ...support.text import one_line
from .. import raw
from ..raw import Entity, Model

# What authoring tools write where nobody has filled in the form.
_PLACEHOLDERS = frozenset(
    {"project name", "project number", "projektname", "projektnummer", "owner", "client name", "author"}
    | {"organization name", "undefined", "not defined", "nicht definiert", "unknown", "n/a", "building name"}
)


class Credits(NamedTuple):
    """The entries of a title block, each empty where the model does not state it."""

    project: str = ""
    client: str = ""
    author: str = ""
    revision: str = ""


def read_credits(model: Model) -> Credits:
    project = next(iter(raw.by_type(model, "IfcProject")), None)
    if project is None:
        return Credits()
    stated = _properties(project)
    # Exporters keep the project's number in Name, and a number makes a poor title.
    names = raw.text(project, 5), raw.text(project, raw.NAME)
    buildings = (raw.text(each, raw.NAME) for each in raw.by_type(model, "IfcBuilding"))
    from_others = Credits(
        _first(*(name for name in (*names, *buildings) if any(map(str.isalpha, name))), *names),
        _first(*_clients(model), stated.get("Client Name", ""), stated.get("Client", "")),
        _first(stated.get("Author", "")),  # not its owner history, which often holds a login name
        _first(stated.get("Revision", "")),
    )
    ours = (stated.get(FIELDS[keys.TITLE_BLOCK[word]].name) for word in Credits._fields)
    return Credits(*(our or theirs for our, theirs in zip(ours, from_others, strict=True)))


def _first(*texts: str) -> str:
    tidied = (one_line(text) for text in texts)
    return next((text for text in tidied if text and text.lower() not in _PLACEHOLDERS), "")


def _properties(project: Entity) -> dict[str, str]:
    links = (link for link in raw.inverse(project, "IsDefinedBy") if link.is_a("IfcRelDefinesByProperties"))
    sets = (each for link in links for each in raw.related(link, raw.DEFINITION) if each.is_a("IfcPropertySet"))
    props = (prop for definition in sets for prop in raw.related(definition, raw.PROPERTIES) if prop.is_a(SINGLE))
    return {raw.text(prop, 0): raw.text(value, 0) for prop in props for value in raw.related(prop, 2)}


def _clients(model: Model) -> list[str]:
    names = []
    for party in (*raw.by_type(model, "IfcOrganization"), *raw.by_type(model, "IfcPerson")):
        if any(raw.text(role, 0) == "CLIENT" for role in raw.attribute(party, "Roles") or ()):
            given = raw.text(party, 2) if party.is_a("IfcPerson") else ""
            names.append(f"{given} {raw.text(party, 1)}")
    return names
