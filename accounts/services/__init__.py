"""Every write to an account. Each checks permission and leaves an event."""
