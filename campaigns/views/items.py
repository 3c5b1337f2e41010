"""Items: the list, one item's history, and starting and stopping them."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet, Value
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from analysis.serials import normal_serial
from campaigns import access
from campaigns.annotations import (
    merged_records,
    note_corrections,
    note_exclusions,
    note_service,
)
from campaigns.forms.log import NewItemsForm, StartStopForm
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.log import LogEntry
from campaigns.serials import with_serial
from campaigns.services import items, periods
from campaigns.views.base import CampaignForm, CampaignList, CampaignView

MAX_SUGGESTIONS = 12
DATED_BY: dict[type[LogEntry], str] = {Failure: "at", MeterReading: "at", OperatingPeriod: "start"}


def found_items(campaign: Campaign, search: str, show: str | None) -> QuerySet[Item]:
    found: QuerySet[Item] = Item.objects.filter(campaign=campaign, voided=show == "void")
    if search:
        found = with_serial(found, search, "icontains")
    running = periods.open_periods(campaign).values("item")
    if show == "running":
        return found.filter(pk__in=running)
    return found.exclude(pk__in=running) if show == "stopped" else found


class ItemList(CampaignList):
    template_name = "campaigns/items.html"
    tab = "campaigns:items"
    title = _("Items")
    filters = [
        ("", _("All items")),
        ("running", _("Running")),
        ("stopped", _("Not running")),
        ("void", _("Void")),
    ]

    def get_queryset(self) -> QuerySet[Item]:
        return found_items(self.campaign, self.search, self.show).order_by("name")

    def annotate(self, rows: list[Any]) -> None:
        note_service(self.campaign, rows)

    def start_stop_form(self) -> StartStopForm | None:
        return StartStopForm() if self.may_log and self.campaign.unit_seconds else None


class ItemHistory(CampaignList):
    template_name = "campaigns/item.html"
    tab = "campaigns:items"

    def load(self) -> None:
        self.item = self.record(Item)
        self.title = self.item.name
        note_service(self.campaign, [self.item])
        note_corrections([self.item])

    def get_queryset(self) -> Any:
        first, *others = (
            model.objects.filter(item=self.item).values_list(instant, Value(model.kind()), "pk")
            for model, instant in DATED_BY.items()
        )
        return first.union(*others, all=True).order_by("-at", "-pk")

    def annotate(self, rows: list[Any]) -> None:
        sources = [model.objects.select_related("logged_by") for model in DATED_BY]
        rows[:] = merged_records(rows, sources)
        note_corrections(rows)
        note_exclusions([row for row in rows if isinstance(row, Failure)])


class ItemSuggestions(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int) -> JsonResponse:
        items = found_items(self.campaign, "", None).order_by("name")
        names = items.values_list("name", flat=True)
        typed = normal_serial(self.search)
        starting = list(names.filter(name__istartswith=typed)[:MAX_SUGGESTIONS])
        if len(starting) < MAX_SUGGESTIONS:
            starting += with_serial(items, typed, "icontains").values_list("name", flat=True)[
                :MAX_SUGGESTIONS
            ]
        return JsonResponse({"suggestions": list(dict.fromkeys(starting))[:MAX_SUGGESTIONS]})


class AddItems(CampaignForm):
    statuses = access.NOT_CLOSED
    form_class = NewItemsForm
    title = _("Add items")
    submit_label = _("Add the items")
    done_message = _("The items are in the campaign.")

    def perform(self, form: NewItemsForm) -> str:
        items.add_items(self.user, self.campaign, **form.cleaned_data)
        return self.url("items")

    def cancel_url(self) -> str:
        return self.url("items")


class StartOrStop(CampaignForm):
    form_class = StartStopForm
    title = _("Start or stop items")
    submit_label = _("Apply")

    def get_initial(self) -> dict[str, Any]:
        ticked = self.request.GET.getlist("stop")
        return {"action": "stop", "ticked": ticked} if ticked else {"scope": "found"}

    def perform(self, form: StartStopForm) -> str:
        chosen, at = found_items(self.campaign, self.search, self.show), form.cleaned_data["at"]
        if form.cleaned_data["scope"] == "ticked":
            chosen = chosen.filter(pk__in=form.cleaned_data["ticked"])
        if form.cleaned_data["action"] == "start":
            count, waiting = periods.start_items(self.user, self.campaign, chosen, at=at)
            done = ngettext("%d item was started.", "%d items were started.", count)
        else:
            count, waiting = periods.stop_items(self.user, self.campaign, chosen, at=at)
            done = ngettext("%d item was stopped.", "%d items were stopped.", count)
        if count or not waiting:
            level = messages.SUCCESS if count else messages.INFO
            messages.add_message(self.request, level, done % count)
        if waiting:
            waits = ngettext(
                "For %d item this awaits the other party's approval.",
                "For %d items this awaits the other party's approval.",
                waiting,
            )
            messages.warning(self.request, waits % waiting)
        return self.url("items")

    def cancel_url(self) -> str:
        return self.url("items")


class BackInService(CampaignForm):
    title = _("Back in service")
    submit_label = _("Back in service now")

    def load(self) -> None:
        self.item = self.record(Item)
        self.intro = _("%s will earn test time from now on.") % self.item

    def perform(self, form: Any) -> str:
        periods.return_to_service(self.user, self.item)
        messages.success(self.request, _("%s is back in service.") % self.item)
        return self.item.get_absolute_url()
