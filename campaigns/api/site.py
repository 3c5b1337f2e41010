"""What a site administrator manages. None of it tells anything of a campaign's content."""

import json
from collections.abc import Callable
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.lockout import locked_out_emails
from accounts.models import AccountEvent, Organisation, SiteInvitation, User
from accounts.models.users import SHOWN_WITH_USER, Role
from accounts.services import provider_links, second_factors, site_invitations, users
from accounts.services.rules import MAX_EMAIL_LENGTH, require_site_administrator
from campaigns.api.account import UserOutput
from campaigns.api.audit import AuditEntryOutput, AuditFilters
from campaigns.api.base.filters import FlagFilter, SearchFilter
from campaigns.api.base.serializers import Input, Name, Output, Text
from campaigns.api.base.views import Endpoint, Listing
from campaigns.api.members import LinkOutput, OpenInvitationOutput


class PersonOutput(UserOutput):
    locked_out = serializers.BooleanField()


class DeactivationInput(Input):
    reason = Text()


class OrganisationOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    kind = serializers.ChoiceField(Role.values)


class SiteInvitationInput(Input):
    email = serializers.EmailField(max_length=MAX_EMAIL_LENGTH)
    organisation = Name(help_text="It is founded if it is new.")
    kind = serializers.ChoiceField(Role.values, help_text="Of the organisation.")


class SiteInvitationOutput(OpenInvitationOutput):
    kind = serializers.ChoiceField(Role.values, source="organisation.kind")


class NewSiteInvitationOutput(SiteInvitationOutput, LinkOutput):
    pass


class AccountEventOutput(AuditEntryOutput):
    sequence = serializers.IntegerField()
    role = None  # type: ignore[assignment]
    changes = serializers.SerializerMethodField()

    def get_changes(self, event: AccountEvent) -> dict[str, Any]:
        return dict(json.loads(event.changes))


class PersonFilters(django_filters.FilterSet):
    active = FlagFilter("is_active")
    search = SearchFilter("name", "email", "organisation__name")


class Site(Endpoint):
    tag = "Site administration"

    def admit(self) -> None:
        require_site_administrator(self.user)


class PersonList(Site, Listing):
    """List everyone who has an account."""

    model = User
    serializer_class = PersonOutput
    filterset_class = PersonFilters

    def rows(self) -> QuerySet[User]:
        return User.objects.select_related(*SHOWN_WITH_USER)

    def annotate(self, rows: list[Any]) -> None:
        _note_lockouts(rows)


class PersonAction(Site):
    service: Callable[..., None]
    input_class: type[Input] = Input

    @extend_schema(responses=PersonOutput)
    def post(self, request: Request, pk: int) -> Response:
        person = get_object_or_404(User, pk=pk)
        self.service(self.user, person, **self.valid(self.input_class))
        _note_lockouts([person])
        return self.answer(PersonOutput, person)

    def get_serializer_class(self) -> type[Input]:
        return self.input_class


class Deactivate(PersonAction):
    """Deactivate an account, and end its tokens."""

    service = staticmethod(users.deactivate)
    input_class = DeactivationInput


class Reactivate(PersonAction):
    """Reactivate an account."""

    service = staticmethod(users.reactivate)


class Promote(PersonAction):
    """Make someone a site administrator."""

    service = staticmethod(users.name_site_administrator)


class Dismiss(PersonAction):
    """Take site administration away from someone."""

    service = staticmethod(users.dismiss_site_administrator)


class Unlock(PersonAction):
    """Lift a lock-out."""

    service = staticmethod(users.lift_lockout)


class ResetSecondFactor(PersonAction):
    """Remove the second factor of someone who has lost it, and end their sessions."""

    service = staticmethod(second_factors.reset)
    input_class = DeactivationInput


class EndSingleSignOn(PersonAction):
    """Unlink an account from the identity provider. Its owner then needs a reset link."""

    service = staticmethod(provider_links.unlink)
    input_class = DeactivationInput


class OrganisationList(Site, Listing):
    """List the organisations."""

    model = Organisation
    serializer_class = OrganisationOutput

    def rows(self) -> QuerySet[Organisation]:
        return Organisation.objects.order_by("pk")


class InvitationList(Site, Listing):
    """List the open invitations into organisations."""

    model = SiteInvitation
    serializer_class = SiteInvitationOutput

    def rows(self) -> QuerySet[SiteInvitation]:
        return site_invitations.open_invitations()

    @extend_schema(request=SiteInvitationInput, responses={201: NewSiteInvitationOutput})
    def post(self, request: Request) -> Response:
        """Invite someone into an organisation. It opens no campaign."""
        invitation, link = site_invitations.invite(self.user, **self.valid(SiteInvitationInput))
        return Response({**SiteInvitationOutput(invitation).data, "link": link}, 201)


class RevokeInvitation(Site):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke an invitation into an organisation."""
        site_invitations.revoke_invitation(self.user, get_object_or_404(SiteInvitation, pk=pk))
        return Response(status=204)


class EventList(Site, Listing):
    """List the installation's account events, oldest first."""

    model = AccountEvent
    serializer_class = AccountEventOutput
    filterset_class = AuditFilters

    def rows(self) -> QuerySet[AccountEvent]:
        return AccountEvent.objects.order_by("sequence")


def _note_lockouts(people: list[Any]) -> None:
    locked_out = locked_out_emails()
    for person in people:
        person.locked_out = person.email in locked_out
