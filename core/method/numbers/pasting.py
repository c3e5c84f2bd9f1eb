"""Cells copied from a spreadsheet, as the one line that a field takes."""

import re

from ...support.messages import Refusal

_FIGURE = re.compile(r"[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?\s*%?", re.IGNORECASE)
_CHANCE_WORDS = re.compile(r"%|percent|probab|chance|cumul|share", re.IGNORECASE)
_UNIT_WORDS = re.compile(r"\b(month|week|day|hour)s?\b", re.IGNORECASE)


def pasted_line(text: str) -> str:
    """Join cells. One row or column is a number, two bounds or a triangle; two are a table, by default values first."""
    rows = [_cells(line) for line in text.splitlines() if line.strip(" \t;,")]
    if len({len(row) for row in rows}) > 1:
        raise Refusal("pasted-rows-uneven")
    if len(rows) == 2 and (len(rows[0]) > 2 or not any(_FIGURE.fullmatch(row[0]) for row in rows)):
        is_headed_row = not any(map(_FIGURE.fullmatch, rows[0]))
        rows = rows if is_headed_row else [list(column) for column in zip(*rows, strict=True)]
    headings = rows.pop(0) if rows and not any(map(_FIGURE.fullmatch, rows[0])) else []
    if not rows:
        raise Refusal("nothing-pasted")
    unit = f" {found[0].lower()}" if (found := _UNIT_WORDS.search(" ".join(headings))) else ""
    if len(rows) == 1 or len(rows[0]) == 1:
        return "; ".join(cell for row in rows for cell in row) + unit
    if len(rows[0]) > 2:
        raise Refusal("pasted-too-wide", count=len(rows[0]))
    first = " ".join([*headings[:1], *(row[0] for row in rows)])
    second = " ".join([*headings[1:], rows[-1][1]])
    order = -1 if _CHANCE_WORDS.search(first) and not _CHANCE_WORDS.search(second) else 1
    return ", ".join(f"({'; '.join(row[::order])})" for row in rows) + unit


def _cells(line: str) -> list[str]:
    separator = "\t" if "\t" in line else ";" if ";" in line else r",\s+|(?<=\d),?\s+(?=[\d.])"
    return [cell.strip() for cell in re.split(separator, line.strip())]
