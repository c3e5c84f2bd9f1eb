"""Messages and refusals, as stable codes with their figures. `english.toml` holds the words of each."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

from .wording import counted, years_text


class Message(str):
    """The words to show. To tell one message from another, use its `code` and `figures`, never the words."""

    code: str
    figures: dict[str, Any]

    def __new__(cls, code: str, /, **figures: Any) -> Message:
        # An exception would keep its traceback alive, and with that the model.
        figures = {name: message_of(each) if isinstance(each, Exception) else each for name, each in figures.items()}
        message = super().__new__(cls, _Wording().vformat(templates()[code], (), figures))
        message.code, message.figures = code, figures
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.code,), self.figures


def message_of(error: BaseException) -> Message:
    return getattr(error, "message", None) or Message("verbatim", text=str(error))


@cache
def templates() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("english.toml").read_text(encoding="utf-8"))


class _Wording(Formatter):
    """Adds the formats that the head of `english.toml` describes."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "years":
            return years_text(value)
        if format_spec == "year":
            return years_text(value).removesuffix("s").replace(" ", "-")
        if format_spec.startswith("# "):
            return counted(value, *format_spec[2:].split("|"))
        return format(value, format_spec)


class Refusal(ValueError):
    """Input that cannot be used. Give it a code with its figures, or a message that is ready."""

    def __init__(self, code: str, /, **figures: Any) -> None:
        if not isinstance(code, Message):
            code = Message(code, **figures) if code in templates() else Message("verbatim", text=code)
        super().__init__(code)
        self.message: Message = code  # one line that names the cause


@contextmanager
def about(subject: str) -> Iterator[None]:
    """Put the name of a field, or of whatever else is being read, before the cause of a refusal."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal("about", subject=subject, cause=refusal) from refusal
