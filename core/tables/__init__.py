"""CSV, XLSX and ODS files to rows, and back."""
