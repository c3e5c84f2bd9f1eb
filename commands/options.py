"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..core.ifc.fields import FIELDS
from ..core.library.catalogue import DEFAULT_ORDER
from ..core.method import keys
from ..core.method.errors import Refusal


def typed_as(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    def checked(text: str) -> Any:
        try:
            return parse(text)
        except Refusal as refusal:
            raise ArgumentTypeError(str(refusal.__cause__ or refusal)) from refusal

    return checked


def add_model(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="an .ifc or .ifczip file")


def add_assessing(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--as-of",
        metavar="DATE",
        type=typed_as(FIELDS[keys.AS_OF_DATE].parse),
        help="the day that residual lives count from (default: the project's as-of date, else today)",
    )
    parser.add_argument(
        "--library",
        metavar="NAME_OR_FILE",
        nargs="?",
        action="append",
        help=f"first fill the gaps from {', '.join(DEFAULT_ORDER)} or a CSV or XLSX file. Repeat it for several, first"
        " choice first. Alone, it means the project's libraries",
    )


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table")


def add_author(parser: ArgumentParser) -> None:
    parser.add_argument("--author", default="", help="the person to record on what is written")
    parser.add_argument("--organisation", default="", help="their firm")


def signature(arguments: Namespace) -> dict[str, str]:
    return {"author": arguments.author, "organisation": arguments.organisation}


def check_output(output: str, *inputs: str | None) -> None:
    """Before any long work, so that a slip costs no waiting."""
    target = Path(output)
    if not target.resolve().parent.is_dir():
        raise Refusal(f"cannot write {output}: the folder {target.parent} does not exist")
    if target.exists() and any(name and Path(name).exists() and target.samefile(name) for name in inputs):
        raise Refusal(f"{output} is an input; give another name for the output")
