"""An entry's changes as people read them."""

import json
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from django.apps import apps
from django.utils.text import capfirst

from campaigns.audit.field_names import name_of
from campaigns.display import FieldChange, show_stored
from campaigns.models import AuditEntry, Campaign

# The entry itself says these.
BOOKKEEPING = {
    "id",
    "version",
    "campaign_id",
    "created_in",
    "logged_by_id",
    "logged_as",
    "logged_at",
    "repair_recorded_in",
}


class RecordChange(NamedTuple):
    kind: str
    id: int
    added: bool
    removed: bool
    fields: list[FieldChange]


def readable_changes(
    entry: AuditEntry, campaign: Campaign, show: Callable[[Any, Any, Campaign], str] = show_stored
) -> Iterator[RecordChange]:
    for change in json.loads(entry.changes):
        model = apps.get_model(change["record"])
        fields: dict[str, Any] = {field.attname: field for field in model._meta.concrete_fields}
        no_row: list[Any] = []
        for old, new in zip_longest(change["old"] or (), change["new"] or (), fillvalue=no_row):
            shown = [
                FieldChange(
                    capfirst(name_of(fields[name]) if name in fields else name),
                    show(fields.get(name), before, campaign),
                    show(fields.get(name), after, campaign),
                )
                for name, before, after in zip_longest(change["fields"], old, new)
                if name not in BOOKKEEPING
            ]
            shown = [field for field in shown if field.old != field.new]
            yield RecordChange(name_of(model._meta), (old or new)[0], not old, not new, shown)
