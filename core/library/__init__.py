"""Reference lives, and how they match elements."""
