"""Members, and the invitations by which they join."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models.invitations import InvitationLink
from accounts.models.mail import MailState
from accounts.models.users import Role
from accounts.services.rules import MAX_EMAIL_LENGTH
from campaigns import access
from campaigns.api.base.serializers import Input, Instant, Name, Output, ReasonInput
from campaigns.api.base.views import CampaignEndpoint, CampaignListing, Endpoint
from campaigns.api.campaigns import CampaignOutput, campaigns_of
from campaigns.models import Invitation, Membership
from campaigns.services import invitations, members

TAG = "Members"


class MemberOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField(source="user.name")
    email = serializers.CharField(source="user.email")
    organisation = serializers.CharField(source="user.organisation")
    role = serializers.ChoiceField(Role.values)
    joined_at = Instant(source="logged_at")


class InvitationInput(Input):
    email = serializers.EmailField(max_length=MAX_EMAIL_LENGTH)
    role = serializers.ChoiceField(Role.values)
    organisation = Name(
        required=False, help_text="An auditor's employer, or a supplier's subcontractor."
    )


class OpenInvitationOutput(Output):
    id = serializers.IntegerField()
    email = serializers.CharField()
    organisation = serializers.CharField()
    mailed = serializers.BooleanField(
        source="goes_by_mail",
        help_text="Whether its link goes by mail. `delivery` says whether it has gone.",
    )
    delivery = serializers.SerializerMethodField(help_text="The state of its message, if any.")
    expires_at = Instant()

    @extend_schema_field(serializers.ChoiceField(MailState.values, allow_null=True))
    def get_delivery(self, invitation: InvitationLink) -> str | None:
        if_just_made = MailState.WAITING.value if invitation.by_mail else None
        return getattr(invitation, "delivery", if_just_made)


class LinkOutput(Output):
    link = serializers.CharField(
        allow_null=True, help_text="Given once, for you to pass on. None if it goes by mail."
    )


class InvitationOutput(OpenInvitationOutput):
    role = serializers.ChoiceField(Role.values)
    invited_by = serializers.CharField(source="logged_by")
    invited_as = serializers.ChoiceField(Role.values, source="logged_as")


class NewInvitationOutput(InvitationOutput, LinkOutput):
    pass


class JoinInput(Input):
    link = serializers.CharField(max_length=1000, help_text="The link of your invitation.")


class MemberList(CampaignListing):
    """List the members."""

    tag = TAG
    model = Membership
    serializer_class = MemberOutput

    def rows(self) -> QuerySet[Membership]:
        return members.members_of(self.campaign)


class RemoveMember(CampaignEndpoint):
    tag = TAG
    write_roles = access.ADMINISTRATION

    @extend_schema(request=ReasonInput, responses={204: None})
    def post(self, request: Request, **route: Any) -> Response:
        """Remove a member. What they logged stays."""
        leaving = self.record(Membership)
        members.remove_member(self.user, self.campaign, leaving, **self.valid(ReasonInput))
        return Response(status=204)


class Invitations(CampaignEndpoint):
    tag = TAG
    read_roles = write_roles = access.PARTIES


class InvitationList(Invitations, CampaignListing):
    """List the open invitations. The supplier sees only those that it sent."""

    model = Invitation
    serializer_class = InvitationOutput

    def rows(self) -> QuerySet[Invitation]:
        return invitations.open_invitations(self.campaign, self.role)

    @extend_schema(request=InvitationInput, responses={201: NewInvitationOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Invite someone, in place of any open invitation to that address.

        The supplier's staff can invite their colleagues: the role `supplier`, and no organisation.
        """
        issued = invitations.invite(self.user, self.campaign, **self.valid(InvitationInput))
        return Response({**InvitationOutput(issued.invitation).data, "link": issued.link}, 201)


class RevokeInvitation(Invitations):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, **route: Any) -> Response:
        """Revoke an invitation."""
        invitations.revoke_invitation(self.user, self.campaign, self.record(Invitation))
        return Response(status=204)


class Join(Endpoint):
    tag = TAG

    @extend_schema(request=JoinInput, responses=CampaignOutput)
    def post(self, request: Request) -> Response:
        """Accept an invitation to a campaign.

        Someone who has no account yet opens the link in a browser.
        """
        secret = self.valid(JoinInput)["link"].rstrip("/").rpartition("/")[2]
        joined = invitations.accept_invitation(self.user, secret)
        return self.answer(CampaignOutput, campaigns_of(self.user).get(pk=joined.campaign_id))
