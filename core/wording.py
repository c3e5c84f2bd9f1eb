"""Small helpers for messages."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """`1 element`, `1,200 elements`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(text: str) -> str:
    """With a capital, unless it starts with the name of a file, which must stay as it is."""
    return text if any(sign in text.partition(" ")[0] for sign in "./\\") else text[:1].upper() + text[1:]
