"""The shipped rows that describe a thing that has been identified, and how sure that is."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..method.inputs.roles import Nature
from .facts import LAYER, Facts
from .glossary import with_english
from .identifying import PROXY, Identification, Reading, substances_in
from .rulebook import Rule, Thing, rulebook
from .words import fold

_FURTHER, _MOST = 0.1, 0.95  # what each further piece of evidence adds, and the ceiling
_DOUBTFUL = 0.7  # the ceiling under one doubt, which is below High
_OF_ONE_LAYER = ("sheathing", "gypsum", "laminate", "mortar")  # in a wall's name, these may mean another of its layers
_EQUIPMENT = (Nature.PLANT, Nature.FURNITURE)
_WORD = re.compile(r"[^\W\d]{4}|[\u3040-\u9fff]{2}")


class Citation(NamedTuple):
    """A row by library and item. A stand-in is the nearest row that there is, and does not describe the thing."""

    row: str
    is_stand_in: bool
    confidence: float
    because: str
    is_particular: bool  # a word about this very thing chose the row


class Terms(NamedTuple):
    """The reasons why terms of the vocabulary hold. The reason is empty if a term does not."""

    facts: Facts
    substances: dict[str, str]

    def why(self, term: str) -> str:
        book, facts = rulebook(), self.facts
        if term in book.flags:
            return book.flags[term] if term in facts.flags else ""
        if term in book.materials:
            return self.substances.get(term, "")
        texts = {
            "name": facts.names,
            "material": facts.materials,
            "type": fold(facts.predefined),
            "context": "" if facts.classes[0] == LAYER and term in _OF_ONE_LAYER else facts.hints,
        }
        return next(
            (f'{place} has "{word}"' for place, text in texts.items() if (word := book.qualities[term].find(text))), ""
        )

    def reasons(self, rule: Rule) -> list[str] | None:
        """Return why a rule holds, or None if it does not."""
        reasons = []
        for clause in rule.when:
            reason = next(filter(None, map(self.why, clause.removeprefix("!").split("|"))), "")
            if bool(reason) == clause.startswith("!"):
                return None
            reasons += [reason] if reason else []
        return reasons


def citations(facts: Facts, found: Identification, reading: Reading) -> Iterator[Citation]:
    book, thing = rulebook(), reading.thing
    terms = Terms(facts._replace(names=reading.names), found.substances)
    holding = [(rule, details) for rule in thing.rules if (details := terms.reasons(rule)) is not None]
    conflicts = list(_conflicts(facts, found, reading))
    is_open = bool(holding) and _hangs_on_its_side(terms, thing, holding[0][0])
    for rule, details in holding:
        reasons = list(dict.fromkeys([each.reason for each in reading.evidence] + details))
        # Where a thing stands chooses among its rows, but is no evidence of what it is.
        telling = [each for each in reasons if each not in book.flags.values()]
        is_particular = any(each in telling for each in details)
        doubts = [*conflicts, *([] if is_particular else _vagueness(facts, found, reading))]
        doubts += ["It is not sure whether it is indoors or outdoors"] * is_open
        confidence = min(_MOST, max(reading.evidence).weight + _FURTHER * (len(telling) - 1))
        confidence = (
            min(confidence, _DOUBTFUL) - _FURTHER * (len(doubts) - 1 + len(conflicts)) if doubts else confidence
        )
        because = ". ".join((f"{thing.name[0].upper()}{thing.name[1:]}: {'; '.join(reasons)}", *doubts))
        for is_stand_in, rows in ((False, rule.rows), (True, rule.near)):
            for row in rows:
                twins = [row, book.public_rows[row]] if row in book.public_rows else [row]
                for twin in reversed(twins) if "public" in facts.flags else twins:
                    yield Citation(twin, is_stand_in, max(confidence, _FURTHER), because, is_particular)


def _hangs_on_its_side(terms: Terms, thing: Thing, chosen: Rule) -> bool:
    flags = terms.facts.flags
    turned = terms._replace(facts=terms.facts._replace(flags=flags ^ {"outside"}))
    other = (rule for rule in thing.rules if turned.reasons(rule) is not None)
    return "side_unsure" in flags and next(other, chosen) is not chosen


def _conflicts(facts: Facts, found: Identification, reading: Reading) -> Iterator[str]:
    if found.other_substances and found.substances.keys().isdisjoint(found.other_substances):
        yield f"But its material says {found.other_substances[0]}"
    if not any(each.is_by_name for each in reading.evidence) and facts.classes[0] != LAYER:
        # "Generic wall" names no other thing, only the class again.
        others = (each for each in rulebook().things if _could_be_taken_for(each, reading.thing))
        if other := next((each for each in others if each.words.find(reading.names)), None):
            yield f"But its name suggests: {other.name}"


def _could_be_taken_for(other: Thing, thing: Thing) -> bool:
    """The "WC" in the name of a door is its room."""
    if other.is_material or other.is_last_resort or other.rules == thing.rules:
        return False
    return other.nature not in _EQUIPMENT or thing.nature in _EQUIPMENT


def _vagueness(facts: Facts, found: Identification, reading: Reading) -> Iterator[str]:
    """Say why a row that no word of the thing chose may be too general."""
    book, asked = rulebook(), reading.thing.terms
    present = sorted(asked & found.substances.keys())
    if facts.classes[0] != LAYER and len(asked & book.materials.keys()) > 1 and len(present) != 1:
        yield f"It has both {present[0]} and {present[1]}" if present else "Its material is not known"
    is_understood = found.substances or any(each.is_by_name for each in reading.evidence)
    is_understood = is_understood or any(each.words.find(reading.names) for each in book.things)
    if not (is_understood or book.qualities["plain"].find(reading.names)) and _WORD.search(reading.names):
        yield "Its name was not understood"


@lru_cache(maxsize=8192)
def rows_for_words(words: str) -> tuple[str, ...]:
    """Return the rows of the things that these words name. A material beside a product only narrows them."""
    text = with_english(words)
    terms = Terms(Facts((PROXY,), names=text), substances_in(text, "name"))
    named = [each for each in rulebook().things if each.words.find(text)]
    rules = [rule for thing in [each for each in named if not each.is_material] or named for rule in thing.rules]
    reasons = {rule: terms.reasons(rule) for rule in rules}
    # With nothing to narrow them, all of a thing's rows are offered, the general ones first.
    chosen = [rule for rule in rules if reasons[rule]] or sorted(rules, key=lambda rule: reasons[rule] is None)
    return tuple(row for rule in chosen for row in (*rule.rows, *rule.near))
