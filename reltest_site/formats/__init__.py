"""Where we depart from the formats that Django has for a language."""
