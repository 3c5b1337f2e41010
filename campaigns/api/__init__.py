"""The REST API. `base` holds what all endpoints share; docs/api.md is the manual."""
