"""What a site administrator does."""

from collections.abc import Callable
from typing import Any

from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts.forms.site import ReasonForm, SiteInvitationForm
from accounts.models import SiteInvitation
from accounts.services import provider_links, second_factors, site_invitations, users
from accounts.views.links import invitation_sent
from accounts.views.service_form import ServiceFormView
from accounts.views.site import PersonView, SiteView


class InvitationForm(SiteView, ServiceFormView):
    def cancel_url(self) -> str:
        return reverse("accounts:invitations")


class Invite(InvitationForm):
    form_class = SiteInvitationForm
    title = _("Invite a person into an organisation")
    intro = _(
        "This gives them an account, but no access to any campaign. To bring someone into a "
        "campaign, invite them from its Members page instead: that creates the account too."
    )
    submit_label = _("Invite")

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def perform(self, form: SiteInvitationForm) -> HttpResponse:
        issued = site_invitations.invite(self.user, **form.cleaned_data)
        return invitation_sent(self.request, issued, self.cancel_url())


class RevokeInvitation(InvitationForm):
    intro = _("Its link stops working.")
    submit_label = _("Revoke the invitation")
    done_message = _("The invitation has been revoked.")

    def load(self) -> None:
        self.invitation = get_object_or_404(SiteInvitation, pk=self.kwargs["pk"])
        self.title = _("Revoke the invitation to %s?") % self.invitation

    def perform(self, form: Form) -> str:
        site_invitations.revoke_invitation(self.user, self.invitation)
        return self.cancel_url()


class PersonForm(PersonView, ServiceFormView):
    """Calls `service` with the administrator, the person and the form's values."""

    service: Callable[..., None]
    question: StrOrPromise

    def load(self) -> None:
        super().load()
        self.title = self.question % self.person

    def perform(self, form: Form) -> str:
        self.service(self.user, self.person, **form.cleaned_data)
        return self.cancel_url()

    def cancel_url(self) -> str:
        return reverse("accounts:person", args=[self.person.pk])


class Deactivate(PersonForm):
    service = staticmethod(users.deactivate)
    form_class = ReasonForm
    question = _("Deactivate the account of %s?")
    intro = _(
        "They can no longer sign in. Their API tokens and the invitations that they sent end for "
        "good. What they logged stays. If they alone administer a campaign, let a colleague of "
        "theirs join it first."
    )
    submit_label = _("Deactivate")


class Reactivate(PersonForm):
    service = staticmethod(users.reactivate)
    question = _("Reactivate the account of %s?")
    intro = _("They can sign in again, and are back in their campaigns.")
    submit_label = _("Reactivate")


class NameAdministrator(PersonForm):
    service = staticmethod(users.name_site_administrator)
    question = _("Make %s a site administrator?")
    intro = _(
        "They will see and manage every account and organisation. This gives no access to any "
        "campaign."
    )
    submit_label = _("Make site administrator")


class DismissAdministrator(PersonForm):
    service = staticmethod(users.dismiss_site_administrator)
    question = _("Take site administration away from %s?")
    intro = _("They keep their account and their campaigns.")
    submit_label = _("Remove this right")


class LiftLockout(PersonForm):
    service = staticmethod(users.lift_lockout)
    question = _("Lift the lock-out of %s?")
    intro = _("Make sure first that the wrong passwords or codes were their own.")
    submit_label = _("Lift the lock-out")
    done_message = _("They can try again now.")


class ResetSecondFactor(PersonForm):
    service = staticmethod(second_factors.reset)
    form_class = ReasonForm
    question = _("Reset the second factor of %s?")
    intro = _(
        "Make sure first that the request comes from them, by telephone or in person. They will "
        "be signed out, and can then sign in without a code and set up another app."
    )
    submit_label = _("Reset the second factor")
    done_message = _("The second factor has been removed.")


class EndSingleSignOn(PersonForm):
    service = staticmethod(provider_links.unlink)
    form_class = ReasonForm
    question = _("End single sign-on for %s?")
    intro = _(
        "They will be signed out, and will need a reset link to choose a password. They can then "
        "link their account again. To shut them out, deactivate the account instead."
    )
    submit_label = _("End single sign-on")
    done_message = _("The account no longer uses single sign-on.")
