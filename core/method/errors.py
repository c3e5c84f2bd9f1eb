class Refusal(ValueError):
    """Input that cannot be used. The message is one line that names the cause, fit to show to the user."""
