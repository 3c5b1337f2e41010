"""Base classes for a campaign's pages. Their routes carry `campaign_id`."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any, TypeVar

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import SimpleTemplateResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.views.generic import TemplateView

from accounts.errors import Conflict
from accounts.models.users import Role
from accounts.views.base import SignedInView
from accounts.views.paged_list import PagedList
from analysis.kinds.monitoring import Monitoring
from campaigns import access
from campaigns.audit.milestones import last_closing
from campaigns.audit.rows import kinds_of
from campaigns.models import Requirement
from campaigns.models.base import CampaignRecord
from campaigns.models.campaign import Status
from campaigns.models.requirement import LOG_METHODS, Method
from campaigns.services.proposals import count_pending
from campaigns.statements.position import SupplierPosition
from campaigns.views import navigation
from campaigns.views.keeping_files import FileKeepingForm

R = TypeVar("R", bound=CampaignRecord)


class CampaignView(SignedInView):
    """Admits the members in `roles`, and works in the campaign's time zone.

    Templates reach these attributes as `view.campaign`, `view.may_log` and so on.
    """

    roles: Collection[str] = access.ANY_MEMBER
    tab = ""  # The name of one of `navigation.TABS`.

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        membership = access.membership_in(self.user, kwargs["campaign_id"], self.roles)
        self.campaign, self.role = membership.campaign, Role(membership.role)
        self.is_member = membership.active
        with timezone.override(self.campaign.zone):
            self.load()
            response = super().dispatch(request, *args, **kwargs)
            return response.render() if isinstance(response, SimpleTemplateResponse) else response

    def load(self) -> None:
        """Fetch what the route names, once the member is admitted."""

    @property
    def is_administration(self) -> bool:
        return self.role == Role.ADMINISTRATION

    @property
    def may_prepare(self) -> bool:
        return self.role in access.PARTIES and self.campaign.status != Status.CLOSED

    @property
    def may_log(self) -> bool:
        return self.role in access.PARTIES and self.campaign.status == Status.RUNNING

    @property
    def may_comment(self) -> bool:
        return self.role in access.PARTIES

    @property
    def may_specify(self) -> bool:
        return self.is_administration and self.campaign.status == Status.DRAFT

    @property
    def may_dissent(self) -> bool:
        if self.role != Role.SUPPLIER or last_closing(self.campaign) is None:
            return False
        return (
            self.is_member or access.standing_in(self.user).filter(campaign=self.campaign).exists()
        )

    @cached_property
    def pending_count(self) -> int:
        return count_pending(self.campaign.pk)

    @cached_property
    def supplier_position(self) -> SupplierPosition:
        return SupplierPosition.of(self.campaign)

    @cached_property
    def _verified(self) -> dict[str, set[str]]:
        """The characteristics of the requirements, by method."""
        found = defaultdict(set)
        for method, characteristic in self.records(Requirement).values_list(
            "method", "characteristic"
        ):
            found[method].add(characteristic)
        return dict(found)

    @property
    def monitors(self) -> bool:
        return Monitoring.name in self._verified.get(Method.MEASUREMENT, ())

    @property
    def keeps_log(self) -> bool:
        """Items, time and failures matter unless no requirement reads the log."""
        return not self._verified or not self._verified.keys().isdisjoint(LOG_METHODS)

    @property
    def simulates(self) -> bool:
        return Method.SIMULATION in self._verified

    @cached_property
    def tabs(self) -> list[navigation.Tab]:
        unused: tuple[str, ...] = () if self.keeps_log else navigation.LOG_TABS
        if not self.simulates:
            unused += ("campaigns:simulation",)
        current = self.tab or navigation.tab_above(self.request.path, self.campaign.pk)
        return [
            tab.link(self.campaign.pk, current, self.pending_count)
            for tab in navigation.TABS
            if tab.name not in unused and (self.is_member or tab.name == self.tab)
        ]

    def records(self, model: type[R]) -> QuerySet[R]:
        return model.objects.filter(campaign=self.campaign)

    def record(self, model: type[R]) -> R:
        """The campaign's record that the route's `pk` names."""
        found = get_object_or_404(self.records(model), pk=self.kwargs["pk"])
        found.campaign = self.campaign
        return found

    def record_of_kind(self, base: type[R]) -> R:
        """The record that the route's `kind` and `pk` name, if it is a `base`."""
        model = kinds_of(base).get(self.kwargs["kind"])
        if model is None:
            raise Http404
        return self.record(model)

    def url(self, name: str, *args: object) -> str:
        return reverse(f"campaigns:{name}", args=[self.campaign.pk, *args])

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(campaign=self.campaign, **context)  # type: ignore[misc]


class CampaignPage(CampaignView, TemplateView):
    pass


class CampaignList(CampaignView, PagedList):
    pass


class CampaignForm(CampaignView, FileKeepingForm):
    """A form that calls a service. `statuses` only spares people a form that would be refused."""

    template_name = "campaigns/form.html"
    roles: Collection[str] = access.PARTIES
    statuses: Collection[str] = access.RUNNING

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            access.require_status(self.campaign, self.statuses)
        except Conflict as refusal:
            messages.warning(request, str(refusal))
            return redirect(self.campaign)
        return super().get(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        arguments = super().get_form_kwargs()
        if getattr(self.get_form_class(), "needs_campaign", False):
            arguments["campaign"] = self.campaign
        return arguments

    def proposed_before(self, model: type[R]) -> R | None:
        """The proposal that `?again=` names, from whose text the form starts."""
        pk = self.request.GET.get("again", "")
        is_id = pk.isascii() and pk.isdecimal() and len(pk) < 18
        return self.records(model).filter(pk=pk).first() if is_id else None

    def cancel_url(self) -> str:
        return self.campaign.get_absolute_url()
