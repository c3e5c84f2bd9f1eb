"""Small helpers for messages."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 element`, `1,200 elements`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
