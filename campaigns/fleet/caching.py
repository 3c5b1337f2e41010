import threading
from collections.abc import Callable
from typing import TypeVar

from django.core.cache import cache

from accounts.snapshot import consistent_reading
from campaigns.models import Campaign

T = TypeVar("T")
_locks: dict[str, threading.Lock] = {}


def until_next_write(campaign: Campaign, name: str, compute: Callable[[Campaign], T]) -> T:
    """Keep a summary of the whole fleet for as long as the audit trail has not moved."""
    key = f"fleet-{name}:{campaign.pk}"
    # Those who ask together wait for one computation, rather than each slowing the others.
    with _locks.setdefault(key, threading.Lock()), consistent_reading():
        current = Campaign.objects.get(pk=campaign.pk)
        head, value = cache.get(key, (None, None))
        if head != current.audit_head:
            value = compute(current)
            cache.set(key, (current.audit_head, value), None)
    return value
