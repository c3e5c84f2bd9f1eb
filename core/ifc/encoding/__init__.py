"""Values to property sets and back, as plain data."""
