"""Writes a Change into a model."""
