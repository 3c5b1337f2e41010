"""The checks that every record passes on its way into the database."""

import math

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from plans.text import InputError


def validate(record: models.Model) -> None:
    """Check and normalise the fields that a person fills in, relations aside."""
    for field in record._meta.concrete_fields:
        if field.is_relation or field.primary_key or not field.editable:
            continue
        value = getattr(record, field.attname)
        if field.blank and value in field.empty_values:
            continue
        try:
            _check_storable(value, field.max_length)
            setattr(record, field.attname, field.clean(value, record))
        except ValidationError as error:
            message = f"{capfirst(field.verbose_name)}: {' '.join(error.messages)}"
            raise InputError(message, field=field.name) from error


def check_text(text: str, max_length: int, label: str, field: str) -> None:
    """The same checks, for text that is stored in bulk or within JSON."""
    try:
        _check_storable(text, max_length)
    except ValidationError as error:
        raise InputError(f"{label}: {' '.join(error.messages)}", field=field) from error


def _check_storable(value: object, max_length: int | None) -> None:
    if isinstance(value, float) and not math.isfinite(value):
        raise ValidationError(_("Enter a finite number."))
    if isinstance(value, str):
        if "\0" in value or value.encode(errors="replace").decode() != value:
            raise ValidationError(_("The text holds a character that cannot be stored."))
        if max_length and len(value) > max_length:
            raise ValidationError(_("Use at most %d characters.") % max_length)
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        for part in value:
            _check_storable(part, None)
