"""The one exception that a user is meant to see."""

from typing import Any

from .messages import Message, templates


class Refusal(ValueError):
    """Input that cannot be used. Give it a code with its figures, or a message that is ready."""

    def __init__(self, code: str, /, **figures: Any) -> None:
        if not isinstance(code, Message):
            code = Message(code, **figures) if code in templates() else Message("verbatim", text=code)
        super().__init__(code)
        self.message: Message = code  # one line that names the cause
