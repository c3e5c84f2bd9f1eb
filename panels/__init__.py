"""Panels draw from the cached assessment and never read the IFC."""
