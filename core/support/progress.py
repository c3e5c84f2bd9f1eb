"""Long work says how far it has got. Whoever started it can show that, and a Job can pause or stop it there."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .messages import Message

_Item = TypeVar("_Item")
Listener = Callable[[Message, float], object]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def advance(stage: Message, share: float = 0.0) -> None:
    """Say what the work is doing, and what share of that is done. Never call it in the middle of writing to a model."""
    if listener := _listener.get():
        listener(stage, share)


def tracked(items: Collection[_Item], stage: Message) -> Iterator[_Item]:
    """Yield the items, and advance before each."""
    for done, item in enumerate(items):
        advance(stage, done / len(items))
        yield item


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
