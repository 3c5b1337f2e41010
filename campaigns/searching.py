"""How the lists of the pages and of the API are searched."""

from typing import Any

from django.db.models import QuerySet

from campaigns.models import Item

AUDIT_FIELDS = ("actor_name", "action", "subject", "reason")
FAILURE_FIELDS = ("item__name", "description", "failure_type", "reference")
FEW_ITEMS = 500


def of_items(entries: QuerySet[Any], items: QuerySet[Item]) -> QuerySet[Any]:
    """For a few items, start from their index: SQLite would rather walk the whole campaign."""
    ids = list(items.values_list("pk", flat=True)[: FEW_ITEMS + 1])
    if len(ids) > FEW_ITEMS:
        return entries.filter(item__in=items)
    return entries.filter(pk__in=entries.model.objects.filter(item__in=ids).values("pk"))
