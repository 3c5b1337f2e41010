"""Made-up campaigns for `reltest demo`, written through the same services as real ones."""
