"""Each layout, from a mapped table to records."""
