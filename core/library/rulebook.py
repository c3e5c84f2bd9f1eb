"""The shipped rules, as `data/rules` holds them: the things that are known, and the rows that describe each."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from ..method.inputs.roles import DefaultTarget, Nature
from .codes import Code, rule_codes
from .facts import LAYER
from .shipped import listed, read_toml
from .words import Words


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
    is_alone: bool  # nothing that has several materials, or one of the vocabulary's, is this thing
    thickest: float | None
    made_of: str  # a material of the vocabulary, which has to be its only one
    needs: str  # a flag without which nothing is this thing
    nature: Nature | None  # None where its class and its place say more than its name
    side: str  # "out" or "in", for a layer that belongs on one face
    target: DefaultTarget

    @cached_property
    def terms(self) -> frozenset[str]:
        """The terms that its rules ask for."""
        clauses = (clause for rule in self.rules for clause in rule.when if clause[0] != "!")
        return frozenset(term for clause in clauses for term in clause.split("|"))


class Rulebook:
    def __init__(self) -> None:
        vocabulary = read_toml("rules/vocabulary.toml")
        self.groups: dict[str, list[str]] = {name: text.split() for name, text in vocabulary["classes"].items()}
        self.materials = {name: Words(text) for name, text in vocabulary["materials"].items()}
        self.qualities = {name: Words(text) for name, text in vocabulary["qualities"].items()}
        self.flags: dict[str, str] = vocabulary["flags"]
        self.public_rows: dict[str, str] = vocabulary["public_rows"]
        self.alternatives = [listed(rows) for rows in vocabulary["alternatives"].values()]
        entries = {
            name: vocabulary["defaults"].get(file, {}) | entry
            for file in vocabulary["order"]
            for name, entry in read_toml(f"rules/{file}.toml").items()
        }
        self.likes = {
            name.replace("_", " "): entry["like"].replace("_", " ")
            for name, entry in entries.items()
            if "like" in entry
        }
        self.things = [self._thing(name, entry, entries[entry.get("like", name)]) for name, entry in entries.items()]

    def _thing(self, name: str, entry: dict[str, Any], with_rows: dict[str, Any]) -> Thing:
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
                for rule in (*with_rows.get("rules", ()), with_rows)
                if "rows" in rule or "near" in rule
            ),
            LAYER in within,
            entry.get("core", False),
            entry.get("fabric", False),
            entry.get("look", False),
            entry.get("last_resort", False),
            entry.get("alone", False),
            entry.get("thickest"),
            entry.get("made_of", ""),
            entry.get("needs", ""),
            Nature(entry["nature"]) if entry.get("nature") else None,
            entry.get("side", ""),
            DefaultTarget(entry.get("target", DefaultTarget.ALWAYS)),
        )


@cache
def rulebook() -> Rulebook:
    return Rulebook()
