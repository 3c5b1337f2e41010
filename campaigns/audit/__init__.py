"""The audit trail: the only way to write a campaign's records, and the check of it."""
