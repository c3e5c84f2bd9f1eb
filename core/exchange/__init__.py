"""Exchange with other tools: spreadsheets, COBie, BCF, IDS and JSON."""
