"""What a model says of its project's name, client, author and revision. Our own title block comes first."""

from __future__ import annotations

from typing import NamedTuple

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
    """Empty where the model does not say."""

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
    names = raw.text(project, 5), raw.text(project, 2)
    buildings = (raw.text(each, 2) for each in raw.by_type(model, "IfcBuilding"))
    from_others = Credits(
        _first(*(name for name in (*names, *buildings) if any(map(str.isalpha, name))), *names),
        _first(*_clients(model), stated.get("Client Name", ""), stated.get("Client", "")),
        _first(stated.get("Author", "")),  # not its owner history, which often holds a login name
        _first(stated.get("Revision", "")),
    )
    ours = (stated.get(FIELDS[keys.TITLE_BLOCK[word]].name) for word in Credits._fields)
    return Credits(*(own or theirs for own, theirs in zip(ours, from_others, strict=True)))


def _first(*texts: str) -> str:
    tidied = (one_line(text) for text in texts)
    return next((text for text in tidied if text and text.lower() not in _PLACEHOLDERS), "")


def _properties(project: Entity) -> dict[str, str]:
    links = (link for link in raw.inverse(project, "IsDefinedBy") if link.is_a("IfcRelDefinesByProperties"))
    sets = (each for link in links for each in raw.related(link, 5) if each.is_a("IfcPropertySet"))
    singles = (each for found in sets for each in raw.related(found, 4) if each.is_a("IfcPropertySingleValue"))
    return {raw.text(each, 0): raw.text(value, 0) for each in singles for value in raw.related(each, 2)}


def _clients(model: Model) -> list[str]:
    names = []
    for party in (*raw.by_type(model, "IfcOrganization"), *raw.by_type(model, "IfcPerson")):
        if any(raw.text(role, 0) == "CLIENT" for role in raw.attribute(party, "Roles") or ()):
            given = raw.text(party, 2) if party.is_a("IfcPerson") else ""
            names.append(f"{given} {raw.text(party, 1)}")
    return names
