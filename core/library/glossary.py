"""Puts names into the English words that the rules know: other languages, abbreviations and grades."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .shipped import read_toml
from .words import fold

_LONGEST_PHRASE = 4  # words
_LONGEST_WORD = 80  # characters; the search within a word grows with the square of its length
_PLURALS = ("s", "es")
_ENDINGS = ("", "s", "e", "er", "en", "et", "t")  # of a compound
_NO_SPACES = re.compile("[\u3040-\u9fff]")  # kana and Chinese characters


class _Glossary(NamedTuple):
    """English by foreign word, for each place that the word may have in a compound."""

    whole: dict[str, str]
    first: dict[str, str]
    last: dict[str, str]
    anywhere: dict[str, str]
    designations: dict[re.Pattern[str], str]


@cache
def _glossary() -> _Glossary:
    data = read_toml("glossary.toml")
    glossary = _Glossary({}, {}, {}, {}, {re.compile(text): word for word, text in data["designations"].items()})
    for english, entries in (*data["translations"].items(), *data["abbreviations"].items()):
        for entry in filter(None, map(str.strip, re.split("[,|]", entries))):
            is_unspaced = bool(_NO_SPACES.search(entry))
            place = 2 * (is_unspaced or entry.startswith("*")) + (is_unspaced or entry.endswith("*"))
            glossary[place][fold(entry)] = english  # type: ignore[index]
    return glossary


@lru_cache(maxsize=8192)
def with_english(text: str) -> str:
    """Fold a text, and add what it says in English: "Hormigón armado" gives "hormigon armado ; concrete"."""
    folded = fold(text)
    found = [
        *_translated(folded.split()),
        *(word for each, word in _glossary().designations.items() if each.search(folded)),
    ]
    return f"{folded} ; {' '.join(found)}" if found else folded


def _translated(words: list[str]) -> Iterator[str]:
    glossary, at = _glossary(), 0
    while at < len(words):
        for count in range(min(_LONGEST_PHRASE, len(words) - at), 0, -1):
            if english := _phrase(glossary, " ".join(words[at : at + count])):
                yield english
                break
        else:
            yield from _in_compound(words[at][:_LONGEST_WORD])
        at += count


def _phrase(glossary: _Glossary, phrase: str) -> str:
    singulars = (phrase.removesuffix(each) for each in _PLURALS if len(phrase) > 4)
    whole = (glossary.whole.get(each) for each in (phrase, *singulars))
    # Only the last word of a phrase may go on.
    started = (
        glossary.first.get(phrase[:end]) for end in range(len(phrase), phrase.rfind(" ") + 1, -1) if " " in phrase
    )
    return next(filter(None, (*whole, *started)), "")


@lru_cache(maxsize=8192)
def _in_compound(word: str) -> tuple[str, ...]:
    """Translate the pieces of a word from the left, each as long as it can be."""
    glossary, found, start = _glossary(), [], 0
    while start < len(word):
        for end in range(len(word), start, -1):
            piece = word[start:end]
            english = glossary.anywhere.get(piece) or (start == 0 and glossary.first.get(piece))
            if english := english or (word[end:] in _ENDINGS and glossary.last.get(piece)):
                found.append(english)
                break
        start = end
    return tuple(found)
