"""Blender state: hosts, properties, the cached assessment, paint and legend."""
