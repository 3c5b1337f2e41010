"""An item's site, attributes and marks: checking them, and finding items by them."""

from collections.abc import Mapping
from typing import Any

from django.db.models import BooleanField, Func, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from campaigns.audit.validation import check_text
from campaigns.fleet.caching import until_next_write
from campaigns.fleet.facts import live_items
from campaigns.models import Campaign, Item
from campaigns.serials import with_serial
from importing.findings import shortened
from importing.values.item_details import (
    MAX_ATTRIBUTE_NAME,
    MAX_ATTRIBUTE_VALUE,
    MAX_ATTRIBUTES,
    ItemDetails,
    ItemStatus,
)
from plans.text import InputError

DETAIL_FIELDS = ("site", "attributes", "spare", "retired")
NO_DETAILS: Mapping[str, Any] = {"site": "", "attributes": {}, "spare": False, "retired": False}
MAX_CAMPAIGN_ATTRIBUTES = 50


class DetailMerger:
    """Works out items' stored values. “firmware” joins the campaign's “Firmware”."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self._names: dict[str, str] | None = None

    def merged(self, stored: Mapping[str, Any], details: ItemDetails) -> dict[str, Any]:
        """The values of DETAIL_FIELDS afterwards. Raises InputError."""
        values = {name: stored[name] for name in DETAIL_FIELDS}
        if details.site is not None:
            values["site"] = _tidy(
                details.site, pgettext("of an item", "Site"), MAX_ATTRIBUTE_VALUE, "site"
            )
        if details.status is not None:
            values["spare"] = details.status == ItemStatus.SPARE
            values["retired"] = details.status == ItemStatus.RETIRED
        given = {
            self._name(name): _tidy(value, name, MAX_ATTRIBUTE_VALUE, "attributes")
            for name, value in details.attributes.items()
        }
        values["attributes"] = {n: v for n, v in (stored["attributes"] | given).items() if v}
        if len(values["attributes"]) > MAX_ATTRIBUTES:
            message = _("An item can have at most %d attributes.") % MAX_ATTRIBUTES
            raise InputError(message, field="attributes")
        return values

    def changed(self, stored: Mapping[str, Any], details: ItemDetails) -> dict[str, Any] | None:
        """As `merged`, but None if the item is so already."""
        values = self.merged(stored, details)
        return values if any(stored[name] != values[name] for name in values) else None

    def _name(self, given: str) -> str:
        if self._names is None:
            self._names = {name.casefold(): name for name in attribute_names(self._campaign)}
        if known := self._names.get(given.casefold()):
            return known
        name = _tidy(given, given, MAX_ATTRIBUTE_NAME, "attributes")
        if not name:
            raise InputError(_("Give each attribute a name."), field="attributes")
        name = self._names.setdefault(name.casefold(), name)
        if len(self._names) > MAX_CAMPAIGN_ATTRIBUTES:
            message = _("A campaign can have at most %d different attributes.")
            raise InputError(message % MAX_CAMPAIGN_ATTRIBUTES, field="attributes")
        return name


def _tidy(text: str, label: str, longest: int, field: str) -> str:
    text = " ".join(text.split())
    check_text(text, longest, shortened(label), field)
    return text


def attribute_names(campaign: Campaign) -> list[str]:
    def names(campaign: Campaign) -> list[str]:
        held = live_items(campaign).values_list("attributes", flat=True).distinct()
        return sorted({name for attributes in held for name in attributes}, key=str.casefold)

    return until_next_write(campaign, "attributes", names)


def site_names(campaign: Campaign) -> list[str]:
    sites = live_items(campaign).exclude(site="").values_list("site", flat=True).distinct()
    return until_next_write(campaign, "sites", lambda _now: sorted(sites, key=str.casefold))


def matching(items: QuerySet[Item], text: str) -> QuerySet[Item]:
    """Those with the text in their serial number, their site or the value of an attribute."""
    in_value = _HasAttribute(
        "LOWER(value) LIKE LOWER(%s) ESCAPE '!'",
        "%" + text.replace("!", "!!").replace("%", "!%").replace("_", "!_") + "%",
    )
    return with_serial(items, text, "icontains") | items.filter(Q(site__icontains=text) | in_value)


def with_attribute(items: QuerySet[Item], name: str, value: str) -> QuerySet[Item]:
    """An empty value finds the items that lack the attribute."""
    if not value:
        return items.exclude(_HasAttribute("key = %s", name))
    return items.filter(_HasAttribute("key = %s AND value = %s", name, value))


class _HasAttribute(Func):
    """Django's own lookups would take the name 2024 for an index, and the text 1.10 for 1.1."""

    output_field = BooleanField()

    def __init__(self, condition: str, *values: str) -> None:
        super().__init__("attributes")
        self.condition, self.values = condition, values

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **context: Any) -> Any:
        column, _params = compiler.compile(self.source_expressions[0])
        pairs = "json_each" if connection.vendor == "sqlite" else "jsonb_each_text"
        return f"EXISTS(SELECT 1 FROM {pairs}({column}) WHERE {self.condition})", self.values
