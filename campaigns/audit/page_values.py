"""An entry's values on its page: names beside identifiers, and long documents folded away."""

import json
from collections import defaultdict
from itertools import islice
from typing import Any

from accounts.models import Organisation, User
from campaigns.audit.reading import RecordChange, readable_changes
from campaigns.display import show_stored
from campaigns.models import AuditEntry, Campaign, Item

NAMED = (Item, Organisation, User)


class Document(str):
    """Stored JSON, such as a plan."""

    is_document = True


class Reference(str):
    """The identifier of a row that has a name."""

    model: Any
    name = ""


def changes_for_a_page(entry: AuditEntry, campaign: Campaign, most: int) -> list[RecordChange]:
    records = list(islice(readable_changes(entry, campaign, _show), most))
    references = defaultdict(list)
    for value in (value for record in records for field in record.fields for value in field):
        if isinstance(value, Reference):
            references[value.model].append(value)
    for model, values in references.items():
        names = dict(model.objects.filter(pk__in={*map(int, values)}).values_list("pk", "name"))
        for value in values:
            value.name = names.get(int(value), "")
    return records


def _show(field: Any, value: Any, campaign: Campaign) -> str:
    if isinstance(value, int) and getattr(field, "related_model", None) in NAMED:
        reference = Reference(value)
        reference.model = field.related_model
        return reference
    if value and isinstance(value, dict):
        if all(isinstance(each, str) for each in value.values()):
            return "\n".join(f"{name}: {text}" for name, text in value.items())
        return Document(json.dumps(value, ensure_ascii=False))
    return show_stored(field, value, campaign)
