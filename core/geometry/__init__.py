"""Meshes of elements, and the sizes, rooms and enclosures that are found from them."""
