"""Whole jobs on one or more models: read, check, plan and carry over."""
