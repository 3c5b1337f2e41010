"""Ending a stop: back in service, a spare swapped in, and the swap back."""

from datetime import datetime, timedelta
from typing import Any

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from campaigns.display import show_instant
from campaigns.fleet.facts import down_now, live_items
from campaigns.fleet.states import ItemState, in_state
from campaigns.forms.fields import this_minute
from campaigns.forms.stops import RestoreForm, StartForm, SwapBackForm, SwapInForm
from campaigns.models import Correction, Failure, Item
from campaigns.serials import with_serial
from campaigns.services import periods, stops
from campaigns.stops import down_failures, open_stops, period_at, places_of_spares, stand_ins
from campaigns.views.base import CampaignView
from campaigns.views.items import MAX_SUGGESTIONS
from campaigns.views.previews import EffectForm

# After a longer stop, “now” is more likely a late entry than the truth, so the time must be typed.
MAX_STOP_ENDING_NOW = timedelta(days=1)


def likely_end(since: datetime) -> datetime | None:
    now = this_minute()
    return max(now, since) if now - since <= MAX_STOP_ENDING_NOW else None


class EndStop(EffectForm):
    tab = "campaigns:failures"
    instant = "restored_at"  # the field that says when

    def load(self) -> None:
        self.failure = failure = self.record(Failure)
        self.names = {
            "item": failure.item.name,
            "at": show_instant(failure.replaced_at or failure.at, self.campaign.zone),
            "spare": failure.replaced_by.name if failure.replaced_by else "",
        }
        self.initial = {self.instant: likely_end(failure.replaced_at or failure.at)}

    def has_effect(self, values: dict[str, Any]) -> bool:
        return all(values.values())

    def act(self, values: dict[str, Any]) -> Correction | None:
        return stops.restore(self.user, self.failure, **values)

    def perform(self, form: Form) -> str:
        if self.act(form.cleaned_data):
            waits = _(
                "This changes time that both parties have signed off, so it takes effect once the "
                "other party approves it."
            )
            messages.warning(self.request, waits)
        else:
            runner = form.cleaned_data.get("replaced_by", self.failure.item)
            self._confirm(runner, form.cleaned_data[self.instant])
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.failure.get_absolute_url()

    def _confirm(self, item: Item, at: datetime) -> None:
        values = {"item": item.name, "at": show_instant(at, self.campaign.zone)}
        if period_at(item, at) or period_at(places_of_spares(self.campaign).get(item.pk, item), at):
            message = _("%(item)s has been in service since %(at)s.")
        else:
            message = _(
                "%(item)s has been in service since %(at)s. It earns test time once a period or "
                "meter readings are logged for it."
            )
        messages.success(self.request, message % values)


class Restore(EndStop):
    form_class = RestoreForm
    submit_label = _("Put it back in service")

    def load(self) -> None:
        super().load()
        self.title = _("Put %(item)s back in service") % self.names
        intro = _("It failed at %(at)s. Give the time at which it really ran again.")
        self.intro = intro % self.names


class SwapIn(EndStop):
    form_class = SwapInForm
    submit_label = _("Swap in the spare")

    def load(self) -> None:
        super().load()
        self.title = _("Replace %(item)s with a spare") % self.names
        intro = _(
            "%(item)s failed at %(at)s. The spare earns test time in its place, until you swap "
            "them back."
        )
        self.intro = intro % self.names


class SwapBack(EndStop):
    form_class = SwapBackForm
    instant = "swapped_back_at"
    submit_label = _("Swap them back")

    def load(self) -> None:
        super().load()
        self.title = _("Swap %(item)s back in") % self.names
        intro = _("%(spare)s has stood in since %(at)s. It stops when %(item)s runs again.")
        self.intro = intro % self.names if self.names["spare"] else ""

    def act(self, values: dict[str, Any]) -> Correction | None:
        return stops.swap_back(self.user, self.failure, **values)


class BackInService(EffectForm):
    """For an item. If a failure keeps it out of service, that failure's own page takes over."""

    tab = "campaigns:items"
    form_class = StartForm
    submit_label = _("Put it in service")

    def load(self) -> None:
        self.item = self.record(Item)
        self.title = _("Put %(item)s in service") % {"item": self.item.name}
        self.intro = _("It earns test time from then on, until someone stops it or it fails.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        out = down_failures if self.item.pk in stand_ins(self.campaign) else open_stops
        stop = out(self.campaign).filter(item=self.item).order_by("at", "pk").first()
        if stop and self.campaign.repairable:
            return redirect(self.url("swap-back" if stop.replaced_by_id else "restore", stop.pk))
        ended = down_now(self.campaign).filter(item=self.item).last()
        self.initial = {"at": likely_end(ended.at) if ended else this_minute()}
        return super().get(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> Form:
        form = super().get_form(form_class)
        # The page of version 1.0.0 sent no time, and meant now.
        form.fields["at"].required = not form.is_bound or "at" in form.data
        return form

    def has_effect(self, values: dict[str, Any]) -> bool:
        return bool(values["at"])

    def act(self, values: dict[str, Any]) -> Any:
        period = periods.return_to_service(self.user, self.item, values["at"])
        proposals = self.records(Correction).filter(record_kind=period.kind(), record_id=period.pk)
        return proposals.last() if period.voided else None

    def perform(self, form: Form) -> str:
        if self.act(form.cleaned_data):
            messages.warning(self.request, _("Nothing changes until the other party approves."))
        else:
            messages.success(self.request, _("%(item)s is in service.") % {"item": self.item.name})
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.item.get_absolute_url()


class SpareSuggestions(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int) -> JsonResponse:
        items = with_serial(live_items(self.campaign), self.search, "icontains")
        names: list[str] = []
        for state in (ItemState.SPARE, ItemState.REPLACED, ItemState.NOT_STARTED):
            free = in_state(self.campaign, items, state).filter(quantity=1).order_by("name")
            names += free.values_list("name", flat=True)[: MAX_SUGGESTIONS - len(names)]
        return JsonResponse({"suggestions": names})
