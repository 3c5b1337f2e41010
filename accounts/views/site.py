"""What a site administrator sees. None of it tells anything of a campaign's content."""

from typing import Any

from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView

from accounts.event_wording import details_of
from accounts.lockout import locked_out_emails
from accounts.models import AccountEvent, Organisation, SiteInvitation, User
from accounts.models.users import SHOWN_WITH_USER
from accounts.services.rules import require_site_administrator
from accounts.services.site_invitations import open_invitations
from accounts.views.base import SignedInView
from accounts.views.paged_list import PagedList


class SiteView(SignedInView):
    tab = ""
    tabs = {
        "accounts:people": _("People"),
        "accounts:organisations": _("Organisations"),
        "accounts:invitations": _("Invitations"),
        "accounts:mail": _("Mail"),
        "accounts:events": _("Account events"),
    }

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require_site_administrator(self.user)
        self.load()
        return super().dispatch(request, *args, **kwargs)

    def load(self) -> None:
        """Fetch what the route names, once the administrator is admitted."""


class PersonView(SiteView):
    def load(self) -> None:
        self.person = get_object_or_404(User, pk=self.kwargs["pk"])


class People(SiteView, PagedList):
    template_name = "accounts/site/people.html"
    title = _("People")
    tab = "accounts:people"

    def get_queryset(self) -> QuerySet[User]:
        found = User.objects.filter(self.matching("name", "email", "organisation__name"))
        return found.select_related(*SHOWN_WITH_USER).order_by("name", "pk")

    def annotate(self, rows: list[Any]) -> None:
        locked_out = locked_out_emails()
        for person in rows:
            person.is_locked_out = person.email in locked_out


class Person(PersonView, TemplateView):
    template_name = "accounts/site/person.html"
    tab = "accounts:people"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        is_locked_out = self.person.email in locked_out_emails()
        return super().get_context_data(person=self.person, is_locked_out=is_locked_out, **context)


class Organisations(SiteView, PagedList):
    template_name = "accounts/site/organisations.html"
    title = _("Organisations")
    tab = "accounts:organisations"

    def get_queryset(self) -> QuerySet[Organisation]:
        staff = Count("users", filter=Q(users__is_active=True))
        found = Organisation.objects.filter(self.matching("name"))
        return found.annotate(staff=staff).order_by("name", "pk")


class Invitations(SiteView, PagedList):
    template_name = "accounts/site/invitations.html"
    title = _("Open invitations")
    tab = "accounts:invitations"

    def get_queryset(self) -> QuerySet[SiteInvitation]:
        return open_invitations()


class Events(SiteView, PagedList):
    template_name = "accounts/site/events.html"
    title = _("Account events")
    tab = "accounts:events"

    def get_queryset(self) -> QuerySet[AccountEvent]:
        searched = self.matching("actor_name", "action", "subject", "reason")
        return AccountEvent.objects.filter(searched).order_by("-sequence")

    def annotate(self, rows: list[Any]) -> None:
        for event in rows:
            event.details = details_of(event)
