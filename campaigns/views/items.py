"""Items: the list, and one item's history."""

from typing import Any

from django.db.models import Value
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext_lazy as _

from analysis.serials import normal_serial
from campaigns.annotations import (
    merged_records,
    note_corrections,
    note_exclusions,
    note_service,
)
from campaigns.fleet.attributes import attribute_names, site_names
from campaigns.fleet.facts import live_items
from campaigns.fleet.figures import ItemFigures, note_figures
from campaigns.fleet.listing import FILTERS, NO_SITE, found_items, ordered_ids
from campaigns.fleet.states import ItemState
from campaigns.forms.items import ItemActionForm
from campaigns.models import Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.log import LogEntry
from campaigns.serials import with_serial
from campaigns.views.base import CampaignList, CampaignView

MAX_SUGGESTIONS = 12
MAX_SITES_OFFERED = 300
DATED_BY: dict[type[LogEntry], str] = {Failure: "at", MeterReading: "at", OperatingPeriod: "start"}


class ItemList(CampaignList):
    template_name = "campaigns/items.html"
    tab = "campaigns:items"
    title = _("Items")
    filters = [("", _("Any state")), *ItemState.choices, ("void", _("Void"))]

    def load(self) -> None:
        self.figures = ItemFigures.of(self.campaign)
        self.order = self.request.GET.get("sort", "name")
        self.sites, self.attributes = site_names(self.campaign), attribute_names(self.campaign)
        self.is_filtered = any(self.request.GET.get(name) for name in FILTERS)

    def get_queryset(self) -> Any:
        return ordered_ids(found_items(self.campaign, self.request.GET), self.figures, self.order)

    def annotate(self, rows: list[Any]) -> None:
        found = self.records(Item).in_bulk(rows)
        rows[:] = [found[pk] for pk in rows]
        note_service(self.campaign, rows)
        self.figures.note(rows)

    def site_choices(self) -> list[tuple[str, Any]]:
        """Past a length that anyone would scroll, the search box finds a site."""
        asked = {self.request.GET.get("site", "")} - {"", NO_SITE}
        sites = self.sites if len(self.sites) <= MAX_SITES_OFFERED else asked
        return [("", _("Any site")), *((site, site) for site in sites), (NO_SITE, _("No site"))]

    def action_form(self) -> ItemActionForm | None:
        can_run = self.may_log and bool(self.campaign.unit_seconds)
        return ItemActionForm(can_run=can_run) if self.may_prepare else None


class ItemHistory(CampaignList):
    template_name = "campaigns/item.html"
    tab = "campaigns:items"

    def load(self) -> None:
        self.item = self.record(Item)
        self.title = self.item.name
        note_service(self.campaign, [self.item])
        note_corrections([self.item])
        note_figures(self.campaign, [self.item])

    def get_queryset(self) -> Any:
        first, *others = (
            model.objects.filter(item=self.item).values_list(instant, Value(model.kind()), "pk")
            for model, instant in DATED_BY.items()
        )
        return first.union(*others, all=True).order_by("-at", "-pk")

    def annotate(self, rows: list[Any]) -> None:
        sources = [
            model.objects.select_related("logged_by", *["replaced_by"] * (model is Failure))
            for model in DATED_BY
        ]
        rows[:] = merged_records(rows, sources)
        note_corrections(rows)
        note_exclusions([row for row in rows if isinstance(row, Failure)])


class ItemSuggestions(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int) -> JsonResponse:
        items = live_items(self.campaign).order_by("name")
        names = items.values_list("name", flat=True)
        typed = normal_serial(self.search)
        starting = list(names.filter(name__istartswith=typed)[:MAX_SUGGESTIONS])
        if len(starting) < MAX_SUGGESTIONS:
            starting += with_serial(items, typed, "icontains").values_list("name", flat=True)[
                :MAX_SUGGESTIONS
            ]
        return JsonResponse({"suggestions": list(dict.fromkeys(starting))[:MAX_SUGGESTIONS]})
