"""The numbers: lives, factors, uncertainty and checks. No IFC, no Blender."""
