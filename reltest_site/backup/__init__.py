"""Copying a whole installation to one file, and back into either kind of database."""
