"""The installation's own audit trail."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext_noop

from accounts.models import AccountEvent, Installation, User
from accounts.models.chain import compact_json

# The events from which names are checked.
ACCOUNT_CREATED = gettext_noop("account created")
NAME_CHANGED = gettext_noop("name changed")
ADDRESS_CHANGED = gettext_noop("address changed")
ORGANISATION_ADDED = gettext_noop("organisation added")


@contextmanager
def account_event(actor: User | None, action: str) -> Iterator[AccountEvent]:
    """Run an account write in one transaction, alone, and append its event.

    The caller fills in the event's `subject` and, with `describe`, its values. Take this lock
    before a campaign's, never after, or two writers can wait on each other.
    """
    with transaction.atomic():
        lock_installation()
        event = AccountEvent(actor=actor, action=action)
        yield event
        # Read again: a step inside the block may have appended an event of its own.
        lock_installation().append(event)


def lock_installation() -> Installation:
    """Keep other account writes waiting until the current transaction ends."""
    return Installation.objects.select_for_update().get_or_create(pk=1)[0]


def describe(**values: object) -> str:
    """The `changes` of an account event. Give no secret, and word each key in `event_wording`."""
    return compact_json(values)
