"""One module for each `service-life` command."""
