"""Reads a model into plain records, and writes edits back to it."""
