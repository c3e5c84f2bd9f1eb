"""Small helpers for messages."""


def counted(count: int, noun: str, plural: str = "") -> str:
    """Write a count with its noun: `1 element`, `1,200 elements`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(text: str) -> str:
    """Add a capital, unless the text starts with the name of a file, which must stay as it is."""
    return text if any(sign in text.partition(" ")[0] for sign in "./\\") else text[:1].upper() + text[1:]


def years_text(years: float) -> str:
    """Write a time as `27 years`, `19.8 years` or `5 months`."""
    size = abs(years)
    if size >= 0.96 or size == 0:
        amount, unit = round(years, 1), "year"
    elif size >= 1 / 12.5:
        amount, unit = round(years * 12, 1), "month"
    else:
        amount, unit = round(years * 365.25), "day"
    return f"{amount:g} {unit}{'' if abs(amount) == 1 else 's'}"
