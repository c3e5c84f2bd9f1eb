"""Results as words, colours and pictures."""
