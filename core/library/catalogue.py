"""The libraries of reference lives: the shipped ones, an office's own, and a search over them."""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..method.numbers.distribution import certain
from ..products.files import PRODUCT_ENDINGS
from ..support.messages import Refusal
from .citing import rows_for_words
from .office import read_office_library
from .product_rows import read_product_library
from .records import Library, LibraryRow
from .shipped import read_csv
from .words import fold

DEFAULT_ORDER = ("HUD", "RICS", "eLCA", "ABBV")
CARBON_ONLY = "BR18"


def shipped_libraries() -> list[Library]:
    """Return the shipped libraries in the default order."""
    return list(_shipped().values())


@cache
def shipped_rows() -> dict[str, LibraryRow]:
    return {row.citation: row for library in shipped_libraries() for row in library.rows}


@cache
def _shipped() -> dict[str, Library]:
    libraries = {}
    for entry in read_csv("libraries.csv"):
        name = entry["name"]
        rows = tuple(
            LibraryRow(name, line["item"], line["component"], certain(float(line["years"])), line["remark"])
            for line in read_csv(f"lives/{name.lower()}.csv")
        )
        libraries[name.lower()] = Library(name, entry["title"], entry["country"], rows, is_shipped=True)
    return libraries


def load_library(name_or_path: str, *, encoding: str = "") -> Library:
    """Return a shipped library by its name in any case, or read an office's from a table or from product files."""
    if shipped := _shipped().get(name_or_path.strip().lower()):
        return shipped
    if name_or_path.strip().upper() == CARBON_ONLY:
        return Library(CARBON_ONLY, "Generic carbon, with no lives", "Denmark", (), is_shipped=True)
    path = Path(name_or_path)
    if os.path.isdir(path) or path.suffix.lower() in PRODUCT_ENDINGS:  # noqa: PTH112  never raises
        return read_product_library(path)
    if not path.suffix:
        names = ", ".join(library.name for library in shipped_libraries())
        raise Refusal("no-such-library", name=name_or_path, options=names)
    return read_office_library(path, encoding)


def search_rows(libraries: Iterable[Library], words: str) -> list[LibraryRow]:
    """Return the rows whose citation holds every word, whole words first, then those that the rules know by them.

    So "timb win" finds the timber windows, and so does "Holzfenster". No words give every row.
    """
    rows = [row for library in libraries for row in library.rows]
    items = {word for word in words.split() if any(map(str.isdigit, word)) and word.replace(".", "").isdigit()}
    wanted = fold(" ".join(word for word in words.split() if word not in items)).split()
    ranked = []
    for row in rows:
        text = f" {fold(row.source)} "
        if all(word in text for word in wanted) and all(item in row.source for item in items):
            whole = sum((f" {word} " in text) + (f" {word}" in text) for word in wanted) + 2 * (row.item in items)
            ranked.append((-whole, row))
    hits = [row for _, row in sorted(ranked, key=lambda pair: pair[0])]
    if wanted and not items:
        by_citation = {row.citation: row for row in rows}
        hits += [by_citation[each] for each in rows_for_words(" ".join(wanted)) if each in by_citation]
    return list(dict.fromkeys(hits))
