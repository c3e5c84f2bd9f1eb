"""The report to sign: one HTML page that needs nothing else. `page.write_report` puts its sections together."""
