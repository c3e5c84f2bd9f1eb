"""COBie workbooks, in the form that ISO 15686-4 gives them."""
