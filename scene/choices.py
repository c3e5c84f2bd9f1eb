"""Items for enum properties."""

from collections.abc import Iterable
from functools import cache
from typing import Any
from zlib import crc32

from ..core.method.inputs.inventory import Kind

EnumItem = tuple[str, str, str]  # identifier, label, tooltip

TARGET_NOUNS = {kind: "element" if kind is Kind.OCCURRENCE else kind.value for kind in Kind}


def stable(choices: Iterable[EnumItem]) -> list[Any]:
    """A .blend stores a choice by its number, so that must not depend on the order of the list."""
    return [(*choice, crc32(choice[0].encode()) >> 9) for choice in choices]


@cache
def held(*choices: EnumItem) -> list[Any]:
    """Blender does not copy the strings that a callback returns, so they must be kept alive."""
    return list(choices)


TARGETS = stable(
    (kind.name, label, tooltip)
    for kind, label, tooltip in (
        (Kind.OCCURRENCE, "These Elements", "Only the selected elements"),
        (Kind.TYPE, "Their Types", "Every element of the same types"),
        (Kind.SYSTEM, "Their Systems", "The systems that they belong to"),
        (Kind.ASSET, "Their Assets", "The assets that they belong to"),
        (Kind.SPACE, "Their Spaces", "The rooms that they are in"),
        (Kind.ZONE, "Their Zones", "The zones of those rooms"),
        (Kind.STOREY, "Their Storeys", "The storeys that they are on"),
        (Kind.BUILDING, "The Building", "The building that they are in"),
        (Kind.SITE, "The Site", "The site that they are on"),
        (Kind.PROJECT, "The Project", "The whole project"),
    )
)
