"""Accept findings, and open them again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ..method import keys
from ..method.acceptances import acceptances, acceptances_value, accepted_key
from ..method.errors import Refusal
from ..method.findings import Finding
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
    only: dict[int, set[str]] = defaultdict(set)
    for finding in findings:
        own = notes.setdefault(finding.subject_id, acceptances(inventory, finding.subject_id))
        earlier = accepted_key(own, finding.fingerprint)
        only[finding.subject_id] |= {earlier, finding.fingerprint}
        own.pop(earlier, None)
        own |= {finding.fingerprint: note} if note else {}
    key = keys.ACCEPTED_FINDINGS
    return Change(tuple(Edit(id_, key, acceptances_value(own), frozenset(only[id_])) for id_, own in notes.items()))
