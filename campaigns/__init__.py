"""Campaigns: their records, the services that write them, their pages and their API."""
