"""Findings as a reader wants them: one line for one cause, with most at stake first."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple
from zlib import crc32

from ..inputs.impacts import Per
from ..inputs.inventory import Inventory
from ..inputs.roles import ClassGroup
from ..plan.quantities import Quantities
from .finding import Finding, FindingKind

_USUAL_AREA = 1.0  # m², for an element that has not been measured


class FindingGroup(NamedTuple):
    """The same finding on like elements. `areas` has the m² of each, or None, once they are measured."""

    label: str
    findings: tuple[Finding, ...]
    areas: tuple[float | None, ...] = ()
    names: tuple[str, ...] = ()  # of its types
    model: int = 0  # its position among the models of the building
    is_loose: bool = False

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def is_housekeeping(self) -> bool:
        return self.first.kind.is_housekeeping

    @property
    def subject_ids(self) -> list[int]:
        return [finding.subject_id for finding in self.findings]

    @property
    def area(self) -> float:
        return sum(filter(None, self.areas))

    @property
    def years_at_stake(self) -> float:
        return sum(finding.years_at_stake for finding in self.findings)

    @property
    def stake(self) -> float:
        """Area times years. A finding with no years of its own counts one."""
        areas = self.areas or (None,) * len(self.findings)
        pairs = zip(self.findings, areas, strict=True)
        return sum((area or _USUAL_AREA) * max(finding.years_at_stake, 1) for finding, area in pairs)

    @property
    def rank(self) -> tuple[bool, bool, bool, float, str]:
        """The sort key: open before accepted, the building before furniture and data, and most at stake first."""
        return self.first.note is not None, self.is_housekeeping, self.is_loose, -self.stake, self.label

    @property
    def key(self) -> str:
        """A name for the group that lasts for as long as the group says the same."""
        said = self.label, self.first.kind.value, self.first.message, self.first.note, self.model
        return f"{crc32(ascii(said).encode()):08x}"


def measure_findings(findings: Iterable[Finding], quantities: Quantities) -> Mapping[int, float]:
    """Return the areas that ranking needs."""
    return quantities.measure(Per.AREA, {each.subject_id for each in findings if not each.kind.is_housekeeping})


def group_findings(
    inventory: Inventory, findings: Iterable[Finding], areas: Mapping[int, float] | None = None, model: int = 0
) -> list[FindingGroup]:
    """Return one group for each thing that is wrong with a kind of element, in the order of their rank.

    >>> group_findings(inventory, findings, measure_findings(findings, Takeoff(model, inventory)))
    """
    grouped: dict[tuple[str, FindingKind, str, str | None], list[Finding]] = defaultdict(list)
    for finding in findings:
        # One exporter's habit is one line, however many kinds of element it touches.
        id_, is_about_data = finding.subject_id, finding.kind.is_housekeeping
        kind = "" if is_about_data else inventory.kind_label(id_) or inventory.group_label(id_)
        grouped[kind, finding.kind, finding.message, finding.note].append(finding)
    groups = []
    for (kind, *_), members in grouped.items():
        labels = tuple(
            name for name, _ in Counter(inventory.group_label(each.subject_id) for each in members).most_common()
        )
        label = labels[0] if len(labels) == 1 else ", ".join(filter(None, (kind, f"{len(labels)} types")))
        sizes = tuple((areas or {}).get(each.subject_id) if kind else None for each in members)
        is_loose = bool(kind) and inventory.elements[members[0].subject_id].class_group is ClassGroup.FURNITURE
        groups.append(FindingGroup(label, tuple(members), sizes, labels, model, is_loose))
    return sorted(groups, key=lambda group: group.rank)
