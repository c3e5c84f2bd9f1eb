"""COBie's Contact sheet. Each CreatedBy in a workbook must be the Email of one of its rows."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from ...ifc.stamps import APPLICATION
from ...support.text import name_key
from .base_sheets import NOT_GIVEN, BaseSheet

CONTACT, EMAIL, CREATED_BY = "Contact", "Email", "CreatedBy"


def created_on() -> str:
    return f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S}"


def find_contact(headings: Sequence[str], rows: Sequence[Sequence[object]], author: str) -> str | None:
    """Return the Email of the contact that has this address or name."""
    for row in rows:
        cells = {heading: str(cell) for heading, cell in zip(headings, row, strict=False) if cell != NOT_GIVEN}
        name = f"{cells.get('GivenName', '')} {cells.get('FamilyName', '')}"
        if cells.get(EMAIL) and name_key(author) in map(name_key, (cells[EMAIL], name)):
            return cells[EMAIL]
    return None


def new_contact(headings: Sequence[str], author: str) -> list[object]:
    """Return a Contact row for an author. No address is made up, so a name may stand in place of one."""
    cells = {EMAIL: author, CREATED_BY: author, "CreatedOn": created_on()}
    cells |= {"FamilyName": author} if "@" not in author and author != APPLICATION else {}
    return [cells.get(heading, NOT_GIVEN) for heading in headings]


def add_contact(contacts: BaseSheet, author: str) -> str:
    """Add an author who is not yet a contact, and return the contact's Email."""
    if known := find_contact(contacts.headings, contacts.rows, author):
        return known
    contacts.rows.append(new_contact(contacts.headings, author))
    return author


def credit_every_row(sheets: Mapping[str, BaseSheet], author: str) -> None:
    """Fill in each CreatedBy. A row whose owner the model does not give is the author's, or else this add-on's."""
    contacts = sheets[CONTACT]
    emails = {str(row[0]): str(row[0]) for row in contacts.rows}
    for sheet in (each for each in sheets.values() if CREATED_BY in each.headings):
        at = sheet.headings.index(CREATED_BY)
        for row in list(sheet.rows):
            name = str(row[at]) if row[at] != NOT_GIVEN else author or APPLICATION
            row[at] = emails.get(name) or emails.setdefault(name, add_contact(contacts, name))
