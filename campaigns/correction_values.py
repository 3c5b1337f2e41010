"""What a correction does, as people read it."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst

from campaigns.audit.rows import stored_value
from campaigns.display import FieldChange, show_stored
from campaigns.models import Correction, Item
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.corrections import corrected_record


def correction_changes(correction: Correction) -> list[FieldChange]:
    """A record that it voids has only old values, and one that it adds has only new ones."""
    if correction.voids:
        return [FieldChange(label, value, "") for label, value in _record_values(correction)]
    if correction.adds:
        return [FieldChange(label, "", value) for label, value in _record_values(correction)]
    return list(_changed_fields(correction))


def _changed_fields(correction: Correction) -> Iterator[FieldChange]:
    for name, new in correction.new.items():
        field: Any = CORRECTABLE[correction.record_kind].model._meta.get_field(name)
        values = [correction.old[name], new]
        if field.related_model is Item:
            values = [pk and Item.objects.get(pk=pk).name for pk in values]
        old_text, new_text = (show_stored(field, value, correction.campaign) for value in values)
        yield FieldChange(capfirst(field.verbose_name), old_text, new_text)


def _record_values(correction: Correction) -> Iterator[tuple[str, str]]:
    record = corrected_record(correction)
    for field in record._meta.concrete_fields:
        value = stored_value(getattr(record, field.attname))
        is_stated = value not in (None, "", []) and not (value is False and field.default is False)
        if is_stated and field.name in CORRECTABLE[record.kind()].fields and not field.is_relation:
            yield str(capfirst(field.verbose_name)), show_stored(field, value, correction.campaign)
