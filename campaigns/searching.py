"""How the lists of the pages and of the API are searched."""

from typing import Any

from django.db.models import Q, QuerySet

from campaigns.models import Item
from campaigns.serials import with_serial

AUDIT_FIELDS = ("actor_name", "action", "subject", "reason")
FEW_ITEMS = 500


def of_items(entries: QuerySet[Any], items: QuerySet[Item]) -> QuerySet[Any]:
    """For a few items, start from their index: SQLite would rather walk the whole campaign."""
    ids = list(items.values_list("pk", flat=True)[: FEW_ITEMS + 1])
    if len(ids) > FEW_ITEMS:
        return entries.filter(item__in=items)
    return entries.filter(pk__in=entries.model.objects.filter(item__in=ids).values("pk"))


def found_failures(failures: QuerySet[Any], items: QuerySet[Item], text: str) -> QuerySet[Any]:
    if not text:
        return failures
    matches = {f"{name}__icontains": text for name in ("description", "failure_type", "reference")}
    return failures.filter(
        Q(item__in=with_serial(items, text, "icontains"), **matches, _connector=Q.OR)
    )
