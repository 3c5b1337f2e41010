"""Adding items, changing their details, and starting, stopping or marking them."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet, Subquery
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext, ngettext_lazy
from django_stubs_ext import StrOrPromise

from campaigns import access
from campaigns.fleet.facts import last_period
from campaigns.fleet.listing import found_items, startable
from campaigns.forms.items import (
    ACTIONS,
    ItemActionForm,
    ItemDetailsForm,
    NewItemsForm,
    ticked_ids,
)
from campaigns.models import Item
from campaigns.services import periods
from campaigns.services.item_details import describe_item, mark_items
from campaigns.services.items import enter_items
from campaigns.stops import down_failures, places_of_spares
from campaigns.views.base import CampaignForm
from importing.values.item_details import ItemStatus
from plans.figures import first_few

# For one named item: the page's title, and what will happen.
_PROMPTS = {
    "start": (_("Start %s"), _("It earns test time from the time below.")),
    "stop": (
        _("Stop %s"),
        _("It earns no test time after the time below. If it failed, log a failure instead."),
    ),
    "spare": (
        _("Keep %s as a spare"),
        _("A spare earns no test time until it is swapped in. If it is running, it stops."),
    ),
    "retired": (
        _("Retire %s"),
        _("It leaves the fleet, and stops if it is running. Its time and failures still count."),
    ),
    "active": (
        _("Return %s to the fleet"),
        _("It will no longer be a spare or retired. This does not start it."),
    ),
}
_DONE = {
    "start": ngettext_lazy("%d item was started.", "%d items were started."),
    "stop": ngettext_lazy("%d item was stopped.", "%d items were stopped."),
    "spare": ngettext_lazy("%d item is now a spare.", "%d items are now spares."),
    "retired": ngettext_lazy("%d item was retired.", "%d items were retired."),
    "active": ngettext_lazy(
        "%d item is no longer a spare or retired.", "%d items are no longer spares or retired."
    ),
}


class AddItems(CampaignForm):
    statuses = access.NOT_CLOSED
    form_class = NewItemsForm
    title = _("Add items")
    submit_label = _("Add the items")

    def perform(self, form: NewItemsForm) -> str:
        _items, added, changed = enter_items(self.user, self.campaign, form.listed())
        if added:
            news = ngettext("%d item was added.", "%d items were added.", added)
            messages.success(self.request, news % added)
        if changed:
            news = ngettext("%d item has new details.", "%d items have new details.", changed)
            messages.success(self.request, news % changed)
        if not (added or changed):
            messages.info(self.request, _("These items are already listed with these details."))
        return self.url("items")

    def cancel_url(self) -> str:
        return self.url("items")


class EditItem(CampaignForm):
    statuses = access.NOT_CLOSED
    form_class = ItemDetailsForm
    intro = _("These details help you to find and compare items. They do not affect the verdict.")
    done_message = _("The details were saved.")

    def load(self) -> None:
        self.item = self.record(Item)
        self.title = _("Site and attributes of %s") % self.item

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"item": self.item}

    def perform(self, form: ItemDetailsForm) -> str:
        describe_item(self.user, self.item, form.details(), version=form.cleaned_data["version"])
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.item.get_absolute_url()


class ActOnItems(CampaignForm):
    """`?stop=7` asks about one item, and so does any other action in place of `stop`."""

    statuses = access.NOT_CLOSED
    form_class = ItemActionForm
    title: StrOrPromise = _("Change several items")
    submit_label: StrOrPromise = _("Apply")
    left_out = 0

    def load(self) -> None:
        self.item, self.initial = None, {"scope": "found"}
        for action in ACTIONS.keys() & self.request.GET.keys():
            named = self.records(Item).filter(pk__in=ticked_ids([self.request.GET[action]]))
            if item := named.first():
                title, self.intro = _PROMPTS[action]
                self.item, self.title = item, title % item
                self.submit_label = self.title
                self.initial = {"action": action, "scope": "ticked", "ticked": [item.pk]}
        if ids := not self.item and ticked_ids(self.request.POST.getlist("ticked")):
            names = self.records(Item).filter(pk__in=ids[:50]).values_list("name", flat=True)
            self.intro = _("Ticked: %s") % ", ".join(names.order_by("name"))

    def get_form(self, form_class: Any = None) -> ItemActionForm:
        can_run = self.may_log and bool(self.campaign.unit_seconds)
        form = ItemActionForm(can_run=can_run, **self.get_form_kwargs())
        if self.item:
            hidden, action = ["action", "scope"], self.initial["action"]
            place = places_of_spares(self.campaign).get(self.item.pk)
            is_open = (
                periods.open_periods(self.campaign).filter(item__in=[self.item.pk, place]).exists()
            )
            if can_run and action != "start" and (action == "active" or not is_open):
                hidden.append("at")
            for name in hidden:
                form.fields[name].widget = forms.HiddenInput()
        return form

    def perform(self, form: ItemActionForm) -> str:
        action = form.cleaned_data["action"]
        chosen = self._chosen(form)
        if action == "start" and down_failures(self.campaign).filter(item__in=chosen).exists():
            hint = _("An item that is down earns nothing until you choose “Back in service”.")
            messages.info(self.request, hint)
        if action == "start":
            self._warn_of_whole_batches(chosen)
        count, waiting = self._act(action, chosen, form.cleaned_data.get("at"))
        if count or not waiting:
            level = messages.SUCCESS if count else messages.INFO
            messages.add_message(self.request, level, _DONE[action] % count)
        if waiting:
            waits = ngettext(
                "For %d item this awaits the other party's approval.",
                "For %d items this awaits the other party's approval.",
                waiting,
            )
            messages.warning(self.request, waits % waiting)
        if self.left_out:
            left = ngettext(
                "%d spare or retired item was left as it is.",
                "%d spare or retired items were left as they are.",
                self.left_out,
            )
            messages.info(self.request, left % self.left_out)
        return self.cancel_url()

    def _warn_of_whole_batches(self, chosen: QuerySet[Item]) -> None:
        last = last_period("pk").values("quantity")
        idle = chosen.exclude(pk__in=periods.open_periods(self.campaign).values("item"))
        if smaller := idle.filter(quantity__gt=1).filter(quantity__gt=Subquery(last)):
            hint = _(
                "A batch starts with all its units, though fewer ran before in: %s. If some are "
                "still idle, correct the units of the new period."
            )
            messages.warning(self.request, hint % first_few(sorted(map(str, smaller)), 5))

    def _chosen(self, form: ItemActionForm) -> QuerySet[Item]:
        values, items = form.cleaned_data, found_items(self.campaign, self.request.GET)
        if is_ticked := values["scope"] == "ticked":
            items = self.records(Item).filter(pk__in=values["ticked"])
        if values["action"] != "start":
            return items
        # “Tick all” takes in the spares too, and nobody means to start those with the rest.
        able = startable(
            self.campaign, items, with_spares=is_ticked and not items.filter(spare=False).exists()
        )
        self.left_out = items.count() - able.count()
        return able

    def _act(self, action: str, items: QuerySet[Item], at: Any) -> periods.Switched:
        if action in tuple(ItemStatus):
            return mark_items(self.user, self.campaign, items, ItemStatus(action), at=at)
        service = periods.start_items if action == "start" else periods.stop_items
        return service(self.user, self.campaign, items, at=at)

    def cancel_url(self) -> str:
        return self.item.get_absolute_url() if self.item else self.url("items")
