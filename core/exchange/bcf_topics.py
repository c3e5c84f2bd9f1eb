"""Findings as BCF topics."""

from collections.abc import Sequence

from ..building.checking import Checked, elements_of
from ..method.findings.finding import kind_title
from ..method.findings.grouping import FindingGroup
from ..support.files import PathLike
from ..support.wording import counted
from .bcf import Topic, write_bcf


def export_findings(parts: Sequence[Checked], path: PathLike, author: str) -> None:
    """Write one BCF topic for each group. An accepted finding is a closed topic, with its note as a comment."""
    topics = [(part.model, [_topic(part, group) for group in part.groups]) for part in parts]
    first = parts[0].inventory
    write_bcf(topics, path, first.subjects[first.project_id].label, author)


def _topic(part: Checked, group: FindingGroup) -> Topic:
    finding, element_ids = group.first, tuple(elements_of(part.inventory, group))
    title = f"{kind_title(finding.kind)}: {group.label} ({counted(len(element_ids), 'element')})"
    key, status = f"{group.label} {finding.fingerprint}", "Open" if finding.note is None else "Closed"
    text = f"{finding.message} {part.adviser.advise(finding).text}"
    return Topic(key, title, text, finding.kind.value, status, finding.note or "", element_ids)
