"""Settings, URLs, static files and the `reltest` command."""
