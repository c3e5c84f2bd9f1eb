"""The table of stored fields, and the kinds of value that they hold."""
