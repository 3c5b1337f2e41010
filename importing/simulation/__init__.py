"""The tables of a test by failure simulation: parts lists and trials."""
