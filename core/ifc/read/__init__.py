"""Reads a model into plain records."""
