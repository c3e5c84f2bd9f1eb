"""Libraries of reference lives, and how their rows are matched to elements."""
