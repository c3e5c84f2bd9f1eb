"""Replacements, maintenance, cost and impacts over a study period."""
