"""What all layouts build: rows of records, and the one log that they make together."""
