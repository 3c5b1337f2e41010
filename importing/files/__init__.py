"""Bytes to tables: encodings, separators, workbooks, header and footer rows."""
