"""Every write to a campaign, shared by the pages, the API, imports and commands.

A service takes the acting user first, and does its work inside `campaigns.audit.ledger.recording`.
It raises `InputError` (or its subclass `Conflict`), `PermissionDenied`, or `Http404` for an
outsider, and then has written nothing.
"""
