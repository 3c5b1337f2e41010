"""The program that unpacks a workbook, in a process of its own.

It runs as a top-level package with relative imports, so that it starts without loading the rest.
"""
