"""The checks, and what they find."""
