"""Starting Django from a command."""

import django
from django.core.management import call_command
from django.db import OperationalError, connection

from plans.text import InputError


def start_django() -> None:
    """Load settings and apps. No database is opened."""
    django.setup()


def open_database() -> None:
    """Start Django, and create or upgrade the tables."""
    start_django()
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"the database cannot be opened: {error}") from error
    call_command("migrate", interactive=False, verbosity=0)
