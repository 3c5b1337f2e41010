"""Stored values as people read them."""

from datetime import datetime, tzinfo
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from accounts.models.instants import InstantField, from_microseconds
from campaigns.models import Campaign
from plans import figures


class FieldChange(NamedTuple):
    label: str
    old: str
    new: str


def show_instant(instant: datetime, zone: tzinfo) -> str:
    local = instant.astimezone(zone)
    text = local.isoformat(" ", "seconds" if local.second else "minutes")
    wall_clock = text[: 19 if local.second else 16]
    # Only the offset tells apart the two readings of an hour that a clock change repeats.
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return figures.localised(text if repeated else wall_clock)


def show_stored(field: Any, value: Any, campaign: Campaign) -> str:
    """A value in the audit trail's form."""
    if value in (None, "", [], {}):
        return figures.NO_VALUE
    if isinstance(field, InstantField):
        return show_instant(from_microseconds(value), campaign.zone)
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return figures.number(value, 12)
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return (
        str(dict(getattr(field, "flatchoices", ())).get(value, value))
        if isinstance(value, str)
        else str(value)
    )
