"""Finds words in names, whatever their case, accents and separators."""

import re
import unicodedata
from functools import cached_property, lru_cache

from ..support.text import without_accents

_JOINS = re.compile(r"(?<=[a-zà-ÿ])(?=[A-ZÀ-Þ])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\d)(?=\D)|(?<=\D)(?=\d)")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "œ": "oe", "æ": "ae", "ø": "oe", "ł": "l"})
# Swedes without their keyboard drop the dots. Germans do not, and "*tur" would find every Armatur.
_DOTS_DROPPED = str.maketrans("äö", "ao")
# Older exports from a Mac write their accented letters where IFC has control characters.
_MAC_LETTERS = {code: bytes([code]).decode("mac_roman") for code in range(0x80, 0xA0)}
_ENDINGS = "(?:s|e|n|en|er|ar|or)?"


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Reduce a text to plain lower-case words: "Holz_AußenTür2" gives "holz aussen tuer 2"."""
    text = _JOINS.sub(" ", unicodedata.normalize("NFC", text.translate(_MAC_LETTERS))).casefold().translate(_SPELT_OUT)
    return " ".join(re.findall(r"[^\W_]+", without_accents(text)))


class Words:
    """Words parted by commas or bars. `*` stands for the rest of a compound, and `-word` is a false friend."""

    def __init__(self, text: str) -> None:
        self.entries = tuple(entry.strip() for entry in re.split(r"[,|\n]", text) if fold(entry))

    @cached_property
    def _wanted(self) -> re.Pattern[str] | None:
        return _compile([entry for entry in self.entries if not entry.startswith("-")])

    @cached_property
    def _false_friends(self) -> re.Pattern[str] | None:
        return _compile([entry[1:] for entry in self.entries if entry.startswith("-")])

    def find(self, folded: str) -> str:
        """Return the first word of a folded text that is one of these, or an empty string."""
        if not folded or self._wanted is None or not (hit := self._wanted.search(folded)):
            return ""
        if self._false_friends:
            folded = self._false_friends.sub(" ; ", folded)
            if not (hit := self._wanted.search(folded)):
                return ""
        return folded[folded.rfind(" ", 0, hit.start()) + 1 : hit.end()]


def _compile(entries: list[str]) -> re.Pattern[str] | None:
    patterns = []
    for entry in entries:
        start = "" if entry.startswith("*") else r"\b"
        end = r"\w*" if entry.endswith("*") else _ENDINGS + r"\b" if entry.startswith("*") else r"s?\b"
        for spelling in dict.fromkeys((fold(entry), fold(entry.lower().translate(_DOTS_DROPPED)))):
            patterns.append(start + spelling.replace(" ", " ?") + end)
    return re.compile("|".join(patterns)) if patterns else None
