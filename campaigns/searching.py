"""How the lists of the pages and of the API are searched."""

import re
from typing import Any

from django.db.models import Q, QuerySet

from campaigns.models import Item
from campaigns.serials import with_serial

AUDIT_FIELDS = ("actor_name", "action", "subject", "reason")
FAILURE_FIELDS = ("description", "failure_type", "reference", "findings", "part_replaced")
FEW_ITEMS = 500


def of_items(entries: QuerySet[Any], items: QuerySet[Item]) -> QuerySet[Any]:
    """For a few items, start from their index: SQLite would rather walk the whole campaign."""
    ids = list(items.values_list("pk", flat=True)[: FEW_ITEMS + 1])
    if len(ids) > FEW_ITEMS:
        return entries.filter(item__in=items)
    return entries.filter(pk__in=entries.model.objects.filter(item__in=ids).values("pk"))


def found_failures(failures: QuerySet[Any], items: QuerySet[Item], text: str) -> QuerySet[Any]:
    """A search for #12 finds that failure alone; one for 12, also those whose words hold it."""
    if not text:
        return failures
    matches: dict[str, Any] = {f"{name}__icontains": text for name in FAILURE_FIELDS}
    if numbered := re.fullmatch(r"(#?) ?([0-9]{1,9})", text):
        matches["number"] = int(numbered[2])
        if numbered[1]:
            return failures.filter(number=matches["number"])
    return failures.filter(
        Q(item__in=with_serial(items, text, "icontains"), **matches, _connector=Q.OR)
    )
