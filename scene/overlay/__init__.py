"""What we draw in the 3D View ourselves: the building's faces, and the cards on top."""
