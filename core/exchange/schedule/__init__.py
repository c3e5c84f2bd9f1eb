"""Exports the schedule, and imports it or any other table."""
