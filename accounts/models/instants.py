"""Instants stored as whole microseconds since 1970 UTC.

Integers hash alike on every database, and a million of them load without being parsed.
"""

from datetime import UTC, datetime, timedelta
from typing import Any

from django.db import models
from django.utils.dateparse import parse_datetime

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)


def to_microseconds(instant: datetime) -> int:
    return (instant - EPOCH) // MICROSECOND


def from_microseconds(count: int) -> datetime:
    return EPOCH + count * MICROSECOND


class InstantField(models.DateTimeField):
    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: int | None, *_: object) -> datetime | None:
        return None if value is None else from_microseconds(value)

    def to_python(self, value: Any) -> datetime | None:
        if isinstance(value, int):
            return from_microseconds(value)
        instant = parse_datetime(value) if isinstance(value, str) else value
        # In UTC, because Python compares and subtracts times of one zone by the wall clock.
        return instant and instant.astimezone(UTC)

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        instant = value if prepared else self.get_prep_value(value)
        return to_microseconds(instant) if isinstance(instant, datetime) else instant
