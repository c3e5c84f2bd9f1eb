"""Thin operators: take the selection, call one core verb, report."""
