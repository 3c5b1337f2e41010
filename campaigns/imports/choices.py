"""The user's choices about reading files, as they are stored and remembered."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, replace
from typing import Any

from analysis.serials import normal_serial
from analysis.time_zones import listed_spelling
from campaigns.models import Campaign, Failure, Import, Item
from campaigns.serials import Serials, former_serials, items_named
from importing import ColumnChoice, Event, Layout, Options, Role
from importing.findings import Answer
from importing.options import Statement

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
    "in_service_from",
)
INSTANTS = ("started_at", "in_service_from")
_MAX_IMPORTS_RECALLED = 50


def to_json(options: Options) -> dict[str, Any]:
    return {
        "version": VERSION,
        **{name: getattr(options, name) for name in PLAIN},
        "time_zone": listed_spelling(options.time_zone) or options.time_zone,
        "columns": [asdict(choice) | {"role": str(choice.role)} for choice in options.columns],
        "layouts": {name: str(layout) for name, layout in options.layouts.items()},
        "events": {word: event.name.lower() for word, event in options.events.items()},
        "column_units": dict(options.column_units),
        "header": list(options.header),
        "confirmed": sorted(options.confirmed),
        "item_aliases": dict(options.item_aliases),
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
        column_units=document.get("column_units", {}),
        header=tuple(document.get("header", ())),
        confirmed=frozenset(document.get("confirmed", ())),
        item_aliases=document.get("item_aliases", {}),
    )


def answer_to_json(answer: Answer) -> dict[str, Any]:
    """With null for its choices if only the campaign's specification can give that answer."""
    document, stated = to_json(answer.options), answer.options.stated().keys()
    settable = stated <= document.keys()
    return {
        "label": answer.label,
        "choices": {name: document[name] for name in stated} if settable else None,
    }


def remembered(earlier: Import | None) -> dict[str, Any]:
    """What an earlier import's choices say about the next files."""
    options = from_json(earlier.choices if earlier else {})
    aliases = options.item_aliases
    if earlier and aliases:  # A slip may have become the serial number of a real item since.
        real = items_named(earlier.campaign, list(map(normal_serial, aliases)))
        taken = {normal_serial(item.name) for item in real}
        aliases = {a: item for a, item in aliases.items() if normal_serial(a) not in taken}
    lasting = options.confirmed & set(Statement)
    return to_json(replace(options, confirmed=lasting, item_aliases=aliases))


def for_campaign(options: Options, campaign: Campaign) -> Options:
    """The choices, with what the campaign has already settled."""
    batches = Item.objects.filter(campaign=campaign, voided=False, quantity__gt=1)
    former = former_serials(campaign)
    imports = Import.objects.filter(campaign=campaign).values("created_in")
    tickets = Failure.objects.filter(campaign=campaign, voided=False, version__in=imports)
    stated = {a: former.get(normal_serial(item), item) for a, item in options.item_aliases.items()}
    return replace(
        options,
        item_aliases=former | stated,
        unit=campaign.unit,
        time_zone=options.time_zone or campaign.time_zone,
        repairable=campaign.repairable,
        in_campaign=True,
        known_items=Serials(campaign),
        tickets_say_restored=tickets.filter(restored_at__isnull=False).exists(),
        counts_from=campaign.counts_from.timestamp() if campaign.counts_from else None,
        further_classes=tuple(campaign.further_classes),
        batch_sizes={normal_serial(name): n for name, n in batches.values_list("name", "quantity")},
    )


def precedent(campaign: Campaign, role: str, signatures: Collection[str]) -> Import | None:
    """The party's latest import that had tables with all these headers."""
    earlier = Import.objects.filter(campaign=campaign, logged_as=role, withdrawn=False)
    recent = earlier.defer("closed_periods", "warnings").order_by("-pk")[:_MAX_IMPORTS_RECALLED]
    return next((each for each in recent if set(signatures) <= set(each.signatures)), None)
