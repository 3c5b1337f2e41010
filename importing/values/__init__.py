"""Cells to values: dates, time zones, numbers, units and event words."""
