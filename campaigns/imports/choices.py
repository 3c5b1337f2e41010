"""The user's choices about reading files, as they are stored and remembered."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, replace
from typing import Any

from django.utils import timezone

from campaigns.models import Campaign, Import, Item
from importing import ColumnChoice, Event, Layout, Options, Role
from importing.layouts.records.rows import tidy_name

VERSION = 1
PLAIN = (
    "time_zone",
    "date_order",
    "decimal_mark",
    "encoding",
    "number_dates",
    "intervals",
    "merge_overlaps",
    "rollover",
    "started_at",
)
_MAX_IMPORTS_RECALLED = 50


def to_json(options: Options) -> dict[str, Any]:
    return {
        "version": VERSION,
        **{name: getattr(options, name) for name in PLAIN},
        "columns": [asdict(choice) | {"role": str(choice.role)} for choice in options.columns],
        "layouts": {name: str(layout) for name, layout in options.layouts.items()},
        "events": {word: event.name.lower() for word, event in options.events.items()},
    }


def from_json(document: Mapping[str, Any]) -> Options:
    return Options(
        **{name: document[name] for name in PLAIN if name in document},
        columns=tuple(
            ColumnChoice(Role(choice["role"]), choice["header"], choice.get("signature", ""))
            for choice in document.get("columns", ())
        ),
        layouts={name: Layout(layout) for name, layout in document.get("layouts", {}).items()},
        events={word: Event[name.upper()] for word, name in document.get("events", {}).items()},
    )


def for_campaign(options: Options, campaign: Campaign) -> Options:
    """The choices, with what the campaign has already settled."""
    batches = Item.objects.filter(campaign=campaign, voided=False, quantity__gt=1)
    return replace(
        options,
        unit=campaign.unit,
        time_zone=options.time_zone or campaign.time_zone,
        repairable=campaign.repairable,
        as_of=timezone.now().timestamp(),
        further_classes=tuple(campaign.further_classes),
        batch_sizes={tidy_name(name): n for name, n in batches.values_list("name", "quantity")},
    )


def precedent(campaign: Campaign, role: str, signatures: Collection[str]) -> Import | None:
    """The party's latest import that had tables with all these headers."""
    earlier = Import.objects.filter(campaign=campaign, logged_as=role, withdrawn=False)
    recent = earlier.defer("closed_periods", "warnings").order_by("-pk")[:_MAX_IMPORTS_RECALLED]
    return next((each for each in recent if set(signatures) <= set(each.signatures)), None)
