"""What could be done about a finding, and which products of the libraries would meet its target."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from ..library.catalogue import shipped_libraries
from ..library.citing import rows_for_words
from ..library.facts import Describer
from ..library.matching import LibraryMatcher
from ..library.project import project_libraries
from ..library.records import Library, LibraryRow
from ..library.rulebook import rulebook
from ..method.findings.finding import Finding, FindingKind, Shortfall
from ..method.inputs.factors import FACTORS, OUTDOOR
from ..method.inputs.inventory import Inventory
from ..method.inputs.roles import FABRIC, Role
from ..method.lives.build_up import layers_from_outside
from ..support.messages import Message
from ..support.wording import years_text

_MOST_PRODUCTS = 3
_FACTOR_NAMES = {key: factor.label.lower() for factor in FACTORS for key in (factor.key, factor.grade_key)}
_ADVICE = {
    FindingKind.TRAPPED_LAYER: "advice-trapped-layer",
    FindingKind.EMBEDDED: "advice-embedded",
    FindingKind.OVERDUE: "advice-overdue",
    FindingKind.DUE_UNLESS_REPLACED: "advice-due-unless-replaced",
    FindingKind.REPLACEMENT_TRIGGER: "advice-replacement-trigger",
    FindingKind.MAINTENANCE_TRIGGER: "advice-maintenance-trigger",
    FindingKind.FAST_DECLINE: "advice-fast-decline",
    FindingKind.NO_DATA: "advice-no-data",
    FindingKind.DOUBTFUL_DATA: "advice-doubtful-data",
}


class Advice(NamedTuple):
    message: Message
    products: tuple[LibraryRow, ...] = ()

    @property
    def text(self) -> str:
        listed = "; ".join(f"{row.component}, {years_text(row.years)} ({row.citation})" for row in self.products)
        return f"{self.message} {Message('would-do', products=listed)}" if listed else self.message


class Adviser:
    """The source of advice on one model's findings. The libraries are by default the project's.

    >>> Adviser(inventory).advise(find_findings(assess(inventory))[0]).text
    """

    def __init__(self, inventory: Inventory, libraries: Iterable[Library] | None = None) -> None:
        self._inventory, self._given = inventory, libraries
        self._known: dict[tuple[FindingKind, Shortfall], Advice] = {}

    def advise(self, finding: Finding) -> Advice:
        if (shortfall := finding.shortfall) is None:
            return Advice(Message(_ADVICE[finding.kind]))
        if (key := (finding.kind, shortfall)) not in self._known:
            self._known[key] = Advice(_remedy(*key), self._products(finding.subject_id, shortfall))
        return self._known[key]

    def _products(self, element_id: int, shortfall: Shortfall) -> tuple[LibraryRow, ...]:
        """List the rows that do the same job and last long enough: the office's first, and then the most usual."""
        cited = shortfall.part.life.value.source.partition(",")[0] if shortfall.part.life else ""
        is_shipped = any(row.citation == cited for library in shipped_libraries() for row in library.rows)
        family = _family([cited] if is_shipped else self._shipped_rows(element_id, shortfall))
        fitting = [
            (family.index(row.citation) if library.is_shipped else -1, row)
            for library in (self._libraries if family else ())
            for row in library.rows
            if row.years >= shortfall.needed and row.citation != cited
            if {row.citation} & {*family}
            or (not library.is_shipped and {*rows_for_words(row.component)[:2]} & {*family})
        ]
        return tuple(row for _, row in sorted(fitting, key=lambda each: each[0])[:_MOST_PRODUCTS])

    def _shipped_rows(self, element_id: int, shortfall: Shortfall) -> list[str]:
        """Say what a part with somebody's own life is, as the shipped rows that would describe it."""
        facts = self._describer.element(element_id)
        layers = tuple(each for each in layers_from_outside(self._inventory, element_id) if not each.is_air)
        if shortfall.part.layer in layers and self._inventory.elements[element_id].class_group in FABRIC:
            facts = self._describer.layer(facts, layers, layers.index(shortfall.part.layer))
        return [match.row.citation for match in self._matcher.rank(facts).matches[:2]]

    @cached_property
    def _libraries(self) -> list[Library]:
        return project_libraries(self._inventory)[0] if self._given is None else list(self._given)

    @cached_property
    def _describer(self) -> Describer:
        return Describer(self._inventory)

    @cached_property
    def _matcher(self) -> LibraryMatcher:
        return LibraryMatcher(shipped_libraries())


def _family(citations: Iterable[str]) -> tuple[str, ...]:
    return next((rows for citation in citations for rows in rulebook().alternatives if citation in rows), ())


def _remedy(kind: FindingKind, shortfall: Shortfall) -> Message:
    part, needed = shortfall
    if kind is not FindingKind.SHORT_LIFE:
        return Message(_ADVICE[kind], needed=needed)
    worst = min(
        (each for each in part.factors if each.key in _FACTOR_NAMES), key=lambda each: each.effect, default=None
    )
    if worst and worst.effect < 1 and worst.key in (OUTDOOR.key, OUTDOOR.grade_key):
        return Message("advice-weather", needed=needed)
    if worst and worst.effect < 1:
        return Message("advice-factor", needed=needed, factor=_FACTOR_NAMES[worst.key])
    stays = not part.is_reachable or part.role is Role.STRUCTURE
    return Message("advice-permanent" if stays else "advice-short-life", needed=needed)
