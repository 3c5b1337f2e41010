"""Users, organisations, invitations and API tokens."""
