"""Operating periods and meter readings."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from campaigns.annotations import note_corrections
from campaigns.forms.log import PeriodForm, ReadingForm
from campaigns.models import Correction, Item, MeterReading, OperatingPeriod
from campaigns.models.log import LogEntry
from campaigns.searching import of_items
from campaigns.serials import with_serial
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from campaigns.views.base import CampaignForm, CampaignList
from campaigns.views.pagination import TwoEndedPaginator


class TimeList(CampaignList):
    """The newest entries first."""

    model: type[OperatingPeriod | MeterReading]
    tab = "campaigns:periods"
    paginator_class = TwoEndedPaginator

    def get_queryset(self) -> QuerySet[Any]:
        entries = self.records(self.model).prefetch_related("item", "logged_by").order_by("-pk")
        if self.search:
            return of_items(entries, with_serial(self.records(Item), self.search, "icontains"))
        return entries

    def annotate(self, rows: list[Any]) -> None:
        note_corrections(rows)


class PeriodList(TimeList):
    model = OperatingPeriod
    template_name = "campaigns/periods.html"
    title = _("Operating periods")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        only_metered = self.records(MeterReading).exists() and not self.records(self.model).exists()
        if only_metered and not request.GET:
            return redirect(self.url("readings"))
        return super().get(request, *args, **kwargs)


class ReadingList(TimeList):
    model = MeterReading
    template_name = "campaigns/readings.html"
    title = _("Meter readings")


class LogForm(CampaignForm):
    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET[name] for name in ("item", "at") if name in self.request.GET}

    def confirm(self, entry: LogEntry, news: StrOrPromise) -> None:
        """Give the news, unless the entry waits, or its reference matched an earlier one."""
        if entry.created_in <= self.campaign.audit_length:
            known = _(
                "An entry with this reference is already in the log, so it was not added again."
            )
            messages.warning(self.request, known)
        elif entry.voided:
            proposal = self.records(Correction).get(record_kind=entry.kind(), record_id=entry.pk)
            waits = _("The entry awaits the other party's approval, and does not count yet.")
            messages.warning(self.request, f"{_about(entry, waits)} {proposal.reason}")
        else:
            messages.success(self.request, _about(entry, news))


def _about(entry: LogEntry, news: StrOrPromise) -> str:
    """With the whole serial number, of which only a part may have been typed."""
    return _("%(item)s: %(news)s") % {"item": entry.item.name, "news": news}


class LogPeriod(LogForm):
    form_class = PeriodForm
    title = _("Log an operating period")
    submit_label = _("Log the period")

    def perform(self, form: PeriodForm) -> str:
        self.confirm(log_period(self.user, **form.cleaned_data), _("The period was logged."))
        return self.url("periods")


class LogReading(LogForm):
    form_class = ReadingForm
    title = _("Log a meter reading")
    intro = _("The difference between two readings of an item counts as test time.")
    submit_label = _("Log the reading")

    def perform(self, form: ReadingForm) -> str:
        self.confirm(log_reading(self.user, **form.cleaned_data), _("The reading was logged."))
        return self.url("readings")
