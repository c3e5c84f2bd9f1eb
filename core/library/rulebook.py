"""The shipped rules: first what a thing is, then which rows describe that thing. `data/rules` holds them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from ..method.inputs.roles import Nature
from .codes import Code, rule_codes
from .facts import LAYER, Facts
from .shipped import listed, read_toml
from .words import Words, fold

PROXY = "BuildingElementProxy"
# How far each kind of evidence is trusted on its own, and what each further one adds.
_PREDEFINED, _CODE, _CLASS, _NAME, _PROXY_NAME, _FURTHER, _MOST = 0.8, 0.75, 0.7, 0.7, 0.55, 0.1, 0.95
# A "basin with mixer tap" is a basin.
_ACCESSORIES = re.compile(r" (with|without|for|incl|mit|ohne|fuer|inkl|met|zonder|voor|avec|sans|pour|med|utan) [^;]*")


class Rule(NamedTuple):
    """Rows that apply if all clauses of `when` hold. A clause is terms of which one must hold, or with "!" none."""

    when: tuple[str, ...]
    rows: tuple[str, ...]
    near: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Thing:
    name: str
    classes: frozenset[str]
    within: frozenset[str]  # the classes in which its words and codes are believed
    words: Words
    weak_words: Words  # too common to be believed of a proxy or of furniture
    codes: tuple[Code, ...]
    rules: tuple[Rule, ...]
    is_material: bool  # its words count in an element's materials too
    is_core: bool  # what walls and floors are built of, so the element says more than the material
    is_fabric: bool  # whatever is made of it alone is building fabric
    is_look: bool  # modellers give it to whole elements for its appearance
    is_last_resort: bool
    thickest: float | None
    nature: Nature | None  # None where its class and its place say more than its name
    side: str  # "out" or "in", for a layer that belongs on one face


class Citation(NamedTuple):
    """A row by library and item. A stand-in is the nearest row that there is, and does not describe the thing."""

    row: str
    is_stand_in: bool
    confidence: float
    because: str


class Reading(NamedTuple):
    thing: Thing
    citations: tuple[Citation, ...]


class Rulebook:
    def __init__(self) -> None:
        vocabulary = read_toml("rules/vocabulary.toml")
        self.groups: dict[str, list[str]] = {name: text.split() for name, text in vocabulary["classes"].items()}
        self.materials = {name: Words(text) for name, text in vocabulary["materials"].items()}
        self.qualities = {name: Words(text) for name, text in vocabulary["qualities"].items()}
        self.flags: dict[str, str] = vocabulary["flags"]
        self.public_rows: dict[str, str] = vocabulary["public_rows"]
        self.things = [
            self._thing(name, {"nature": vocabulary["natures"].get(file)} | entry)
            for file in vocabulary["order"]
            for name, entry in read_toml(f"rules/{file}.toml").items()
        ]

    def _thing(self, name: str, entry: dict[str, Any]) -> Thing:
        within = [each for word in entry.get("within", "").split() for each in self.groups.get(word, [word])]
        return Thing(
            name.replace("_", " "),
            frozenset(entry.get("classes", "").split()),
            frozenset(within),
            Words(entry.get("words", "")),
            Words(entry.get("weak_words", "")),
            rule_codes(entry.get("codes", "")),
            tuple(
                Rule(tuple(rule.get("when", "").split()), listed(rule.get("rows", "")), listed(rule.get("near", "")))
                for rule in (*entry.get("rules", ()), entry)
                if "rows" in rule or "near" in rule
            ),
            LAYER in within,
            entry.get("core", False),
            entry.get("fabric", False),
            entry.get("look", False),
            entry.get("last_resort", False),
            entry.get("thickest"),
            Nature(entry["nature"]) if entry["nature"] else None,
            entry.get("side", ""),
        )

    def read(self, facts: Facts) -> list[Reading]:
        """Return what the facts could describe, likeliest first. No library knows a thing with no rows, like a tree."""
        last_resort: list[Reading] = []
        for names, known in self._attempts(facts):
            readings = list(self._readings(known, names))
            if readings and not readings[0].thing.is_last_resort:
                return [each for each in readings if not each.thing.is_last_resort]
            last_resort = last_resort or readings
        return last_resort

    def recognise(self, facts: Facts) -> Thing | None:
        """Return the thing of the first reading, without the work of finding its rows."""
        last_resort, trusts_weak_words = None, facts.classes[0] not in self.groups["furnishing"]
        for names, known in self._attempts(facts):
            thing = next((each for each in self.things if _evidence(each, known, names, trusts_weak_words)), None)
            if thing and not thing.is_last_resort:
                return thing
            last_resort = last_resort or thing
        return last_resort

    def _attempts(self, facts: Facts) -> Iterator[tuple[str, Facts]]:
        """Yield the texts that may name the thing, most trusted first, each with the facts that then describe it."""
        heads = _ACCESSORIES.sub(" ", facts.names)
        if heads != facts.names and facts.classes[0] != "Covering":  # a "floor with carpet" is its carpet
            yield heads, facts
        yield facts.names, facts
        if facts.category:
            yield facts.category, facts._replace(names=f"{facts.names} ; {facts.category}")
        if facts.hints and facts.classes[0] in self.groups["vague"]:
            yield facts.hints, facts._replace(names=facts.hints)

    def rows_for_words(self, folded: str) -> list[str]:
        """Return the rows of the things that these words name. A material beside a product only narrows them."""
        terms = _Terms(self, Facts((PROXY,), names=folded))
        named = [each for each in self.things if each.words.find(folded)]
        rules = [rule for thing in [each for each in named if not each.is_material] or named for rule in thing.rules]
        reasons = {rule: _holds(rule, terms) for rule in rules}
        fitting = [rule for rule in rules if reasons[rule] is not None]
        others = [] if any(reasons.values()) else [rule for rule in rules if reasons[rule] is None]
        return [row for rule in (*fitting, *others) for row in (*rule.rows, *rule.near)]

    def _readings(self, facts: Facts, names: str) -> Iterator[Reading]:
        terms = None
        trusts_weak_words = facts.classes[0] not in self.groups["furnishing"]
        for thing in self.things:
            if evidence := _evidence(thing, facts, names, trusts_weak_words):
                terms = terms or _Terms(self, facts)
                yield Reading(thing, tuple(self._citations(thing, evidence, terms, "public" in facts.flags)))

    def _citations(
        self, thing: Thing, evidence: list[tuple[float, str]], terms: _Terms, is_public: bool
    ) -> Iterator[Citation]:
        for rule in thing.rules:
            details = _holds(rule, terms)
            if details is None:
                continue
            reasons = list(dict.fromkeys([reason for _, reason in evidence] + details))
            confidence = min(_MOST, max(evidence)[0] + _FURTHER * (len(reasons) - 1))
            because = f"{thing.name[0].upper()}{thing.name[1:]}: {'; '.join(reasons)}"
            for is_stand_in, rows in ((False, rule.rows), (True, rule.near)):
                for row in rows:
                    twins = [row, self.public_rows[row]] if row in self.public_rows else [row]
                    for twin in reversed(twins) if is_public else twins:
                        yield Citation(twin, is_stand_in, confidence, because)


class _Terms:
    """The reasons why terms of the vocabulary hold for one set of facts. The reason is empty if a term does not."""

    def __init__(self, book: Rulebook, facts: Facts) -> None:
        self._book, self._facts = book, facts
        # "Aluminium window" is of aluminium, whatever else its list of materials holds.
        texts = (_ACCESSORIES.sub(" ", facts.names), facts.names)
        self._naming = next((text for text in texts if any(words.find(text) for words in book.materials.values())), "")

    def why(self, term: str) -> str:
        book, facts = self._book, self._facts
        if term in book.flags:
            return book.flags[term] if term in facts.flags else ""
        if term in book.materials:
            words = book.materials[term]
            places = [("name", self._naming) if self._naming else ("material", facts.materials)]
            if not self._naming and not facts.materials and facts.classes[0] != LAYER:
                places.append(("classification", facts.hints))
        else:
            words = book.qualities[term]
            places = [("name", facts.names), ("material", facts.materials), ("type", fold(facts.predefined))]
            places.append(("context", facts.hints))
        return next((f'{place} has "{word}"' for place, text in places if (word := words.find(text))), "")


def _holds(rule: Rule, terms: _Terms) -> list[str] | None:
    reasons = []
    for clause in rule.when:
        reason = next(filter(None, map(terms.why, clause.removeprefix("!").split("|"))), "")
        if bool(reason) == clause.startswith("!"):
            return None
        reasons += [reason] if reason else []
    return reasons


def _evidence(thing: Thing, facts: Facts, names: str, trusts_weak_words: bool) -> list[tuple[float, str]]:
    ifc_class = facts.classes[0]
    if thing.thickest and facts.thickness and facts.thickness > thing.thickest:
        return []  # a whole wall whose material is "White paint"
    evidence = []
    with_predefined = f"{ifc_class}.{facts.predefined}"
    if with_predefined in thing.classes or f"{with_predefined}<{facts.whole}" in thing.classes:
        evidence.append((_PREDEFINED, f"Ifc{ifc_class} {facts.predefined}"))
    elif f"{ifc_class}<{facts.whole}" in thing.classes:
        evidence.append((_CLASS, f"Ifc{ifc_class} in an Ifc{facts.whole}"))
    elif ifc_class in thing.classes:
        evidence.append((_CLASS, f"Ifc{ifc_class}"))
    is_believed = bool(evidence) or ifc_class in thing.within
    if is_believed or ifc_class == PROXY:
        codes = [code for code in facts.codes if any(map(code.falls_under, thing.codes))]
        evidence += [(_CODE, f"{code.system.replace('DIN', 'DIN ')} {code.text}") for code in codes[:1]]
    if is_believed:
        if word := thing.words.find(names) or (trusts_weak_words and thing.weak_words.find(names)):
            evidence.append((_PROXY_NAME if ifc_class == PROXY else _NAME, f'name has "{word}"'))
        elif thing.is_material and ifc_class != PROXY and (word := thing.words.find(facts.materials)):
            evidence.append((_NAME, f'material has "{word}"'))
    return evidence


@cache
def rulebook() -> Rulebook:
    return Rulebook()
