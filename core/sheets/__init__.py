"""The schedule, and anybody's table: what their columns mean, and what their rows change."""
