"""Model to plain records, and edits to model. The only place that knows IFC spellings."""
