"""Classification codes, brought to one spelling so that a parent's code is a prefix of its children's."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..support.text import squash

# By shape wherever the shape is telling: Revit files any code under "Uniformat", Uniclass and NL-SfB included.
_SHAPES = (
    ("Uniclass", "", r"(?:EF|Ss|Pr)(?:[_ ]\d\d)+"),
    ("NL-SfB", "sfb", r"\(?\d\d\)?(?:\.?\d+)*"),
    ("DIN276", "276|kostengruppe", r"(?:KG ?)?\d+"),
    ("DIN276", "", r"KG ?\d{3}"),
    ("OmniClass", "", r"2[13]-\d\d(?:[ .]\d\d)*|23(?:\.\d\d){2,}"),
    ("NL-SfB", "uniformat", r"\d\d\.\d\d?\b"),
    ("Uniformat", "uniformat|^$", r"[A-G]\d{2,}"),
)


class Code(NamedTuple):
    system: str
    text: str
    key: str

    def falls_under(self, parent: Code) -> bool:
        return self.key.startswith(parent.key)


def code_key(code: str) -> str:
    return squash(code).removeprefix("kg")


def read_code(system: str, text: str) -> Code:
    """Read a code. One of an unknown system keeps that system's name, so that no shipped rule takes it for its own."""
    for name, system_pattern, shape in _SHAPES:
        if re.search(system_pattern, system, re.IGNORECASE) and (found := re.match(shape, text.strip(), re.IGNORECASE)):
            return Code(name, found[0], f"{name}:{code_key(found[0])}")
    return Code(system, text, f"?:{code_key(text)}")


def rule_codes(text: str) -> tuple[Code, ...]:
    """Parse a list of codes such as "Uniformat B2021 C1017, NL-SfB 31.2"."""
    groups = [group.split() for group in text.split(",") if group.strip()]
    return tuple(Code(system, code, f"{system}:{code_key(code)}") for system, *codes in groups for code in codes)
