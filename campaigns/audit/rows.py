"""Rows in the form that the trail keeps: JSON values that are alike on every database."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, TypedDict

from django.apps import apps
from django.db import models
from django.db.models import ExpressionWrapper, F, QuerySet

from accounts.models.instants import InstantField, to_microseconds
from campaigns.models.base import Recorded

Row = Sequence[Any]
CHAIN_HEAD_FIELDS = ("audit_length", "audit_head")
_IDS_PER_QUERY = 500


class Change(TypedDict):
    """Rows of one table, each starting with its id. New rows have no `old`, removed no `new`."""

    record: str
    fields: list[str]
    old: list[Row] | None
    new: list[Row] | None


def recorded_models() -> list[type[Recorded]]:
    return [model for model in apps.get_models() if issubclass(model, Recorded)]


def kinds_of(base: type) -> dict[str, Any]:
    """The records that are a `base`, by the kind that routes and corrections name."""
    found: list[Any] = [model for model in recorded_models() if issubclass(model, base)]
    return {model.kind(): model for model in found}


def recorded_fields(model: type[models.Model]) -> list[str]:
    names = (field.attname for field in model._meta.concrete_fields)
    return ["id", *(name for name in names if name not in ("id", *CHAIN_HEAD_FIELDS))]


def stored_rows(queryset: QuerySet[Any], fields: Sequence[str]) -> Iterator[Row]:
    """Read rows in order of id, with microseconds for instants and SHA-256 for files."""
    kinds = [queryset.model._meta.get_field(name) for name in fields]
    rows = queryset.order_by("pk").values_list(
        *(raw_column(queryset.model, name) for name in fields)
    )
    files = {index for index, kind in enumerate(kinds) if isinstance(kind, models.BinaryField)}
    if not files:
        return rows.iterator(chunk_size=5000)
    return (
        [_digest(value) if index in files else value for index, value in enumerate(row)]
        for row in rows.iterator(chunk_size=1)
    )


def in_chunks(model: type[Any], ids: list[int]) -> Iterator[QuerySet[Any]]:
    for first in range(0, len(ids), _IDS_PER_QUERY):
        yield model.objects.filter(pk__in=ids[first : first + _IDS_PER_QUERY])


def raw_column(model: type[models.Model], name: str) -> Any:
    """A column for `values_list` that leaves an instant as its microseconds."""
    if isinstance(model._meta.get_field(name), InstantField):
        return _Raw(F(name), output_field=models.BigIntegerField())
    return name


def stored_value(value: Any) -> Any:
    if isinstance(value, datetime):
        return to_microseconds(value)
    return value.pk if isinstance(value, models.Model) else value


def live_values(record: models.Model, stored: Mapping[str, Any]) -> dict[str, Any]:
    """The inverse of `stored_value`, for some of a record's fields."""
    field: Any = record._meta.get_field
    return {name: field(name).to_python(value) for name, value in stored.items()}


class _Raw(ExpressionWrapper):
    def get_db_converters(self, connection: Any) -> list[Any]:
        return []


def _digest(content: bytes | memoryview | None) -> str | None:
    return None if content is None else hashlib.sha256(content).hexdigest()
