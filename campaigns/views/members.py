"""A campaign's members, and the invitations that bring them in."""

from typing import Any

from django.db.models import QuerySet
from django.forms import Form
from django.http import HttpResponse
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.models.invitations import InvitationState
from accounts.models.users import Role
from accounts.views.links import InvitationPage, invitation_sent
from analysis.reservations import Reservation
from campaigns import access
from campaigns.forms.fields import ReasonForm
from campaigns.forms.members import ColleagueForm, InvitationForm
from campaigns.models import Invitation, Membership
from campaigns.representation import representation_reservations
from campaigns.services import invitations, members
from campaigns.views.base import CampaignForm, CampaignList


class MemberList(CampaignList):
    template_name = "campaigns/members.html"
    title = _("Members")
    tab = "campaigns:members"

    def get_queryset(self) -> QuerySet[Membership]:
        return members.members_of(self.campaign)

    def annotate(self, rows: list[Any]) -> None:
        accepted = self.records(Invitation).filter(state=InvitationState.ACCEPTED)
        # One audit entry both accepts an invitation and creates the membership.
        by_entry = {sent.version: sent for sent in accepted.select_related("logged_by")}
        for member in rows:
            member.invitation = by_entry.get(member.created_in)

    def reservations(self) -> list[Reservation]:
        return list(representation_reservations(self.campaign))

    def invitations(self) -> QuerySet[Invitation]:
        return invitations.open_invitations(self.campaign, self.role)

    def may_invite(self) -> bool:
        return invitations.may_invite(self.user, self.campaign, self.role)


class MembersForm(CampaignForm):
    roles = access.ADMINISTRATION
    statuses = access.ANY_STATUS

    def cancel_url(self) -> str:
        return self.url("members")


class Invite(MembersForm):
    roles = access.PARTIES
    form_class: type[Form] = InvitationForm
    title = _("Invite a member")
    intro: StrOrPromise = _(
        "They get a link with which to join. If they have no account, it lets them open one."
    )
    submit_label = _("Invite")

    def load(self) -> None:
        invitations.require_inviter(self.user, self.campaign, self.role)
        if self.role == Role.SUPPLIER:
            self.form_class, self.title = ColleagueForm, _("Invite a colleague")
            self.intro = _(
                "They join this campaign as staff of %(supplier)s, with the same rights as you. "
                "The administration sees the invitation, and can remove them."
            ) % {"supplier": self.campaign.supplier}

    def perform(self, form: Form) -> HttpResponse:
        values = {"role": Role.SUPPLIER.value} | form.cleaned_data
        issued = invitations.invite(self.user, self.campaign, **values)
        return invitation_sent(self.request, issued, self.cancel_url())


class RevokeInvitation(MembersForm):
    roles = access.PARTIES
    intro = _("The link in the invitation will stop working.")
    submit_label = _("Revoke the invitation")
    done_message = _("The invitation has been revoked.")

    def load(self) -> None:
        self.invitation = self.record(Invitation)
        invitations.require_revocable(self.invitation, self.role)
        self.title = _("Revoke the invitation to %s?") % self.invitation

    def perform(self, form: Form) -> str:
        invitations.revoke_invitation(self.user, self.campaign, self.invitation)
        return self.cancel_url()


class RemoveMember(MembersForm):
    form_class = ReasonForm
    intro = _(
        "They lose access to this campaign at once, through the API too. What they logged stays."
    )
    preface = "campaigns/parts/removal.html"
    submit_label = _("Remove")
    done_message = _("The member has been removed.")

    def load(self) -> None:
        self.member = self.record(Membership)
        self.title = _("Remove %s from the campaign?") % self.member

    @cached_property
    def _representatives(self) -> list[Membership]:
        present = access.representatives().filter(active=True, user__is_active=True)
        return list(present.filter(campaign=self.campaign))

    def represents_supplier(self) -> bool:
        return self.member in self._representatives

    def is_last_of_supplier(self) -> bool:
        return self._representatives == [self.member]

    def perform(self, form: ReasonForm) -> str:
        members.remove_member(self.user, self.campaign, self.member, **form.cleaned_data)
        return reverse("home") if self.member.user == self.user else self.cancel_url()


class Join(InvitationPage):
    invitation: Invitation
    done_message = _("You have joined the campaign.")

    def load(self) -> None:
        self.invitation = invitations.invitation_of(self.secret)
        self.intro = invitations.news_of(self.invitation)

    def perform(self, form: Any) -> str:
        if self.request.user.is_authenticated:
            invitations.accept_invitation(self.user, self.secret)
        else:
            self.sign_in(invitations.join_as_newcomer(self.secret, self.newcomer(form)))
        return self.invitation.campaign.get_absolute_url()
