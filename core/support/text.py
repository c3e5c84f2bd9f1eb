"""Cleans text, and makes the keys by which it is compared."""

import re
import unicodedata
from functools import lru_cache

# What XML or UTF-8 cannot hold, what a terminal would obey, and the marks that reverse the text after them.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = str.maketrans({"\ufeff": None, "\u200b": None, "\xa0": " ", "\u202f": " "})
_PLACEHOLDERS = {
    "",
    "na",
    "none",
    "notdefined",
    "notknown",
    "tbc",
    "tbd",
    "unknown",
    "unset",
    "usertopopulate",
    "varies",
}


def without_controls(text: str) -> str:
    """Replace each control character with a space. Tabs and line breaks stay."""
    return _CONTROLS.sub(" ", text)


def without_invisibles(text: str) -> str:
    """Trim a cell, and remove the characters that nobody sees in a spreadsheet."""
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()


def without_accents(text: str) -> str:
    """Turn `Durée` into `Duree`, and `m²` into `m2`."""
    return "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))


def one_line(text: object) -> str:
    return "" if text is None else " ".join(str(text).split())


def name_key(name: str) -> str:
    """Compare the names of things, whatever their case and spacing. The types `1.2 m` and `12 m` stay apart."""
    return one_line(without_controls(unicodedata.normalize("NFKC", without_invisibles(name))).casefold())


@lru_cache(maxsize=16384)
def squash(term: str) -> str:
    """Compare terms such as headings and property names by their letters and digits alone."""
    return re.sub(r"[\W_]+", "", term).casefold()


def is_placeholder(text: str) -> bool:
    """Tell whether a text, such as `n/a`, only says that nobody has filled it in."""
    return squash(text) in _PLACEHOLDERS
