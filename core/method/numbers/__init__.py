"""Years, distributions and currencies, and how people write them."""
