"""Ranks the rows of the chosen libraries for one set of facts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from ..support.text import name_key
from .citing import citations
from .facts import Facts
from .identifying import Identification, identify
from .office_rules import OfficeRule
from .records import Library, LibraryRow, Match
from .rulebook import Thing

_STAND_IN, _OTHER_READING = 0.6, 0.4  # what is left of the confidence
_MOST_MATCHES = 8


class Fit(IntEnum):
    """How well a row fits. The order of the libraries decides only between rows of one fit."""

    OCCURRENCE = 0  # an office row that names these very elements
    EXACT = 1  # or their type, or this material
    DESCRIBES = 2  # narrowly ("timber window") or broadly ("outer doors and windows")
    STAND_IN = 3
    OTHER_READING = 4


class Ranking(NamedTuple):
    matches: tuple[Match, ...] = ()
    fit: Fit = Fit.OTHER_READING
    is_office: bool = False  # whether the best match is by an office's rule
    thing: Thing | None = None
    is_particular: bool = False  # a word about this very thing chose the best row

    @property
    def is_exact(self) -> bool:
        return self.fit <= Fit.EXACT


class _Candidate(NamedTuple):
    fit: Fit
    library: int
    match: Match
    is_particular: bool = False


class LibraryMatcher:
    def __init__(self, libraries: Iterable[Library], for_rates: bool = False) -> None:
        self._libraries = list(libraries)
        self._shipped: dict[str, tuple[int, LibraryRow]] = {}
        # A saved library has a row for each type, so those are looked up and not tried in turn.
        self._office: dict[str, list[tuple[int, OfficeRule, LibraryRow]]] = defaultdict(list)
        self.named_ids: set[str] = set()
        for place, library in enumerate(self._libraries):
            for row in library.rows if library.is_shipped else ():
                self._shipped.setdefault(row.citation, (place, row))
            for rule, row in (
                each for each in library.rules if (each[1].impacts if for_rates and not each[1].life else each[1].life)
            ):
                self.named_ids |= rule.global_ids
                for name in rule.global_ids or [rule.type_name or rule.element_name or rule.material_name]:
                    self._office[name].append((place, rule, row))
        self._rankings: dict[tuple[Facts, bool], Ranking] = {}

    def rank(self, facts: Facts, is_fabric: bool = False) -> Ranking:
        if (facts, is_fabric) not in self._rankings:
            self._rankings[facts, is_fabric] = self._rank(facts, is_fabric)
        return self._rankings[facts, is_fabric]

    def rank_exact(self, facts: Facts) -> Ranking:
        return self._ranking([each for each in self._office_candidates(facts, False) if each.fit <= Fit.EXACT], None)

    def _rank(self, facts: Facts, is_fabric: bool) -> Ranking:
        found = identify(facts) if self._shipped else Identification((), {}, ())
        candidates = [*self._office_candidates(facts, is_fabric), *self._shipped_candidates(facts, found)]
        return self._ranking(candidates, found.thing)

    def _ranking(self, candidates: list[_Candidate], thing: Thing | None) -> Ranking:
        candidates.sort(key=lambda each: (each.fit, each.library))
        if not candidates or candidates[0].fit is Fit.OTHER_READING:
            return Ranking(thing=thing)
        best = candidates[0]
        matches = sorted_matches(each.match for each in candidates)
        return Ranking(matches, best.fit, not self._libraries[best.library].is_shipped, thing, best.is_particular)

    def _shipped_candidates(self, facts: Facts, found: Identification) -> Iterator[_Candidate]:
        for index, reading in enumerate(found.readings):
            for citation in citations(facts, found, reading):
                if citation.row not in self._shipped or (index and citation.is_stand_in):
                    continue
                place, row = self._shipped[citation.row]
                fit, share, note = Fit.DESCRIBES, 1.0, ""
                if index:
                    fit, share, note = Fit.OTHER_READING, _OTHER_READING, ". A less likely reading"
                elif citation.is_stand_in:
                    fit, share, note = Fit.STAND_IN, _STAND_IN, ". The nearest row, not a description of it"
                match = Match(row, round(citation.confidence * share, 2), citation.because + note)
                yield _Candidate(fit, place, match, citation.is_particular)

    def _office_candidates(self, facts: Facts, is_fabric: bool) -> list[_Candidate]:
        ranked = []
        for name in dict.fromkeys((facts.global_id, name_key(facts.type_name), name_key(facts.own_name), "")):
            for place, rule, row in self._office.get(name, ()):
                if reasons := rule.reasons(facts, is_fabric):
                    fit = Fit.OCCURRENCE if rule.is_for_occurrences else Fit.EXACT if rule.is_exact else Fit.DESCRIBES
                    confidence = 1.0 if rule.is_exact else round(min(0.95, 0.7 + 0.1 * len(reasons)), 2)
                    match = Match(row, confidence, f"Office rule: {'; '.join(reasons)}")
                    ranked.append(((not rule.global_ids, -len(reasons)), _Candidate(fit, place, match)))
        return [candidate for _, candidate in sorted(ranked, key=lambda pair: pair[0])]


def sorted_matches(matches: Iterable[Match]) -> tuple[Match, ...]:
    """Keep each row once, and cap its confidence at that of the match before it."""
    kept: dict[LibraryRow, Match] = {}
    ceiling = 1.0
    for match in matches:
        if match.row not in kept and len(kept) < _MOST_MATCHES:
            ceiling = min(ceiling, match.confidence)
            kept[match.row] = Match(match.row, ceiling, match.because)
    return tuple(kept.values())
