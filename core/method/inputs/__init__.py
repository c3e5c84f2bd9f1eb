"""What a model states, as plain records."""
