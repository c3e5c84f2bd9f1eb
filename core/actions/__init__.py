"""The verbs. Each checks its input, returns a Change and writes nothing."""
