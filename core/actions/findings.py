"""Accept findings, and open them again."""

from __future__ import annotations

from collections.abc import Iterable

from ..method import keys
from ..method.errors import Refusal
from ..method.findings import Finding, acceptances, acceptances_value
from ..method.inventory import Inventory
from ..method.values import Change, Edit


def accept_findings(inventory: Inventory, findings: Iterable[Finding], note: str) -> Change:
    """Accept findings as they stand. One whose figures change later is open again."""
    if not note.strip():
        raise Refusal("say in a note why the finding is acceptable")
    return _noted(inventory, findings, " ".join(note.split()))


def reopen_findings(inventory: Inventory, findings: Iterable[Finding]) -> Change:
    return _noted(inventory, findings, None)


def _noted(inventory: Inventory, findings: Iterable[Finding], note: str | None) -> Change:
    notes: dict[int, dict[str, str]] = {}
    for finding in findings:
        own = notes.setdefault(finding.subject_id, acceptances(inventory, finding.subject_id))
        own.pop(finding.fingerprint, None)
        own |= {finding.fingerprint: note} if note else {}
    return Change(tuple(Edit(id_, keys.ACCEPTED_FINDINGS, acceptances_value(own)) for id_, own in notes.items()))
