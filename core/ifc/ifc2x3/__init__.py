"""IFC2X3's own entities for lives, conditions and impacts, as property sets."""
