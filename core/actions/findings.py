"""Accept findings, and open them again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ..method.findings.checks import Finding
from ..method.inputs import keys
from ..method.inputs.acceptances import acceptances, acceptances_value, accepted_key
from ..method.inputs.inventory import Inventory
from ..method.inputs.values import Change, Edit
from ..support.messages import Refusal
from ..support.text import one_line


def accept_findings(inventory: Inventory, findings: Iterable[Finding], note: str) -> Change:
    """Accept findings as they stand. One whose figures change later is open again."""
    if not note.strip():
        raise Refusal("acceptance-needs-note")
    return _noted(inventory, findings, one_line(note))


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
