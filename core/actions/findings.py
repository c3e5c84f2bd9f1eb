"""Accept findings, and open them again."""

from collections import defaultdict
from collections.abc import Iterable

from ..method.findings.finding import Finding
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
    return _set_notes(inventory, findings, one_line(note))


def reopen_findings(inventory: Inventory, findings: Iterable[Finding]) -> Change:
    return _set_notes(inventory, findings, None)


def _set_notes(inventory: Inventory, findings: Iterable[Finding], note: str | None) -> Change:
    notes: dict[int, dict[str, str]] = {}
    only: dict[int, set[str]] = defaultdict(set)
    for finding in findings:
        accepted = notes.setdefault(finding.subject_id, acceptances(inventory, finding.subject_id))
        earlier = accepted_key(accepted, finding.fingerprint)
        only[finding.subject_id] |= {earlier, finding.fingerprint}
        accepted.pop(earlier, None)
        accepted |= {finding.fingerprint: note} if note else {}
    edits = (Edit(id_, keys.ACCEPTED_FINDINGS, acceptances_value(notes[id_]), frozenset(only[id_])) for id_ in notes)
    return Change(tuple(edits))
