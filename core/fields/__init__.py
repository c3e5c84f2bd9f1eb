"""The table of stored fields, the kinds of value that they hold, and the property sets that store them."""
