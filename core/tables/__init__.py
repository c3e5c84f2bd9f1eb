"""Reading and writing of CSV, XLSX and ODS files."""
