"""Pages that a secret link opens, with or without an account."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.forms import BaseForm, Form
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.forms.own_account import FirstAccountForm, NewcomerForm, NewPasswordForm
from accounts.models import User
from accounts.models.invitations import InvitationLink
from accounts.services import first_run, passwords, site_invitations
from accounts.services.links import Issued, LinkExpired
from accounts.views.service_form import ServiceFormView


class PublicForm(ServiceFormView):
    @classmethod
    def as_view(cls, **options: Any) -> Any:
        return login_not_required(super().as_view(**options))


class LinkForm(PublicForm):
    """Its route carries `secret`."""

    def load(self) -> None:
        """Fetch what the link is for, or raise LinkExpired."""
        raise NotImplementedError

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.secret: str = kwargs["secret"]
        try:
            self.load()
            return super().dispatch(request, *args, **kwargs)
        except LinkExpired:
            return render(request, "accounts/link_expired.html", status=404)

    def sign_in(self, user: User) -> None:
        login(self.request, user, "django.contrib.auth.backends.ModelBackend")


class FirstRun(LinkForm):
    form_class = FirstAccountForm
    title = _("Create the first account")
    intro = _("You will administer this site, and can create campaigns and invite everyone else.")
    submit_label = _("Create the account")

    def load(self) -> None:
        first_run.require_first_run_secret(self.secret)

    def perform(self, form: FirstAccountForm) -> str:
        email, organisation = form.cleaned_data["email"], form.cleaned_data["organisation"]
        self.sign_in(
            first_run.create_first_account(self.secret, email, organisation, form.newcomer())
        )
        return reverse("home")


class ResetPassword(LinkForm):
    form_class = NewPasswordForm
    title = _("Choose a new password")
    submit_label = _("Set the password")
    done_message = _("Your password has been changed.")

    def load(self) -> None:
        user = passwords.user_of_reset_link(self.kwargs["pk"], self.secret)
        self.intro = (
            _(
                "This is for the account %s. You will be signed out everywhere else, and your API "
                "tokens will stop working."
            )
            % user.email
        )

    def perform(self, form: NewPasswordForm) -> str:
        password = form.cleaned_data["new_password"]
        self.sign_in(passwords.reset_password(self.kwargs["pk"], self.secret, password))
        return reverse("home")


class InvitationPage(LinkForm):
    """It looks the same whether or not the address has an account: the inviter may open it."""

    template_name = "accounts/join.html"
    title = _("You are invited")
    invitation: InvitationLink
    is_for_newcomers_only = False

    def get_form_class(self) -> type[BaseForm]:
        return Form if self.request.user.is_authenticated else NewcomerForm


class JoinOrganisation(InvitationPage):
    is_for_newcomers_only = True

    def load(self) -> None:
        self.invitation = invitation = site_invitations.invitation_of(self.secret)
        self.intro = site_invitations.news_of(invitation)

    def perform(self, form: NewcomerForm) -> str:
        if self.request.user.is_authenticated:
            raise PermissionDenied(_("Sign out first: this invitation makes a new account."))
        self.sign_in(site_invitations.join_as_newcomer(self.secret, form.newcomer()))
        return reverse("home")


def invitation_sent(request: HttpRequest, issued: Issued, next_url: str) -> TemplateResponse:
    """A page, since a redirect would have to store the link."""
    context = {"issued": issued, "next_url": next_url}
    return TemplateResponse(request, "accounts/invitation_sent.html", context)
