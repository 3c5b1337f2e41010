"""Checking a report with nothing but the file and a certificate."""
