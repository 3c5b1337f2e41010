"""Pages that a secret link opens, with or without an account."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.forms import BaseForm, Form
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from accounts import sessions
from accounts.forms.own_account import FirstAccountForm, NameForm, NewcomerForm, NewPasswordForm
from accounts.models import User
from accounts.models.invitations import InvitationLink
from accounts.oidc.provider import Identity
from accounts.oidc.trips import Purpose
from accounts.secrets import digest_of
from accounts.services import first_run, passwords, site_invitations
from accounts.services.links import Issued, LinkExpired
from accounts.services.users import Newcomer
from accounts.views.leaving import leave_for_provider
from accounts.views.service_form import ServiceFormView
from plans.text import InputError

NEWCOMER = "newcomer"
NEWCOMER_KEPT = timedelta(minutes=10)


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

    def sign_in(self, user: User) -> str:
        return sessions.admit(self.request, user, reverse("home"))


class FirstRun(LinkForm):
    form_class = FirstAccountForm
    title = _("Create the first account")
    intro = _("You will administer this site, and can create campaigns and invite everyone else.")
    submit_label = _("Create the account")

    def load(self) -> None:
        first_run.require_first_run_secret(self.secret)

    def perform(self, form: FirstAccountForm) -> str:
        email, organisation = form.cleaned_data["email"], form.cleaned_data["organisation"]
        return self.sign_in(
            first_run.create_first_account(self.secret, email, organisation, form.newcomer())
        )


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
        return self.sign_in(passwords.reset_password(self.kwargs["pk"], self.secret, password))


class InvitationPage(LinkForm):
    """It looks the same whether or not the address has an account: the inviter may open it."""

    template_name = "accounts/join.html"
    title = _("You are invited")
    invitation: InvitationLink
    is_for_newcomers_only = False

    @cached_property
    def identity(self) -> Identity | None:
        """Whom the provider has vouched for, if the newcomer went there from this page."""
        kept = (sessions.recall(self.request, NEWCOMER) or {}).get(digest_of(self.request.path))
        return Identity(*kept) if kept and settings.RELTEST_OIDC else None

    def get_form_class(self) -> type[BaseForm]:
        if self.request.user.is_authenticated:
            return Form
        return NameForm if self.identity else NewcomerForm

    def get_initial(self) -> dict[str, Any]:
        return {"name": self.identity.name} if self.identity else {}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "way_in" not in request.POST:
            return super().post(request, *args, **kwargs)
        request.session.pop(NEWCOMER, None)
        if request.POST["way_in"] == "provider":
            try:
                return leave_for_provider(request, Purpose.JOIN, request.path)
            except InputError as error:
                messages.error(request, str(error))
        return redirect(request.path)

    def newcomer(self, form: Any) -> Newcomer:
        name = form.cleaned_data["name"]
        return Newcomer(name, self.identity) if self.identity else form.newcomer()


def keep_newcomer(request: HttpRequest, path: str, identity: Identity) -> None:
    """Until they have given their name on the invitation's page, whose path is a secret."""
    request.session.cycle_key()
    sessions.remember(request, NEWCOMER, {digest_of(path): identity}, NEWCOMER_KEPT)


class JoinOrganisation(InvitationPage):
    is_for_newcomers_only = True

    def load(self) -> None:
        self.invitation = invitation = site_invitations.invitation_of(self.secret)
        self.intro = site_invitations.news_of(invitation)

    def perform(self, form: NewcomerForm) -> str:
        if self.request.user.is_authenticated:
            raise PermissionDenied(_("Sign out first: this invitation makes a new account."))
        return self.sign_in(site_invitations.join_as_newcomer(self.secret, self.newcomer(form)))


def invitation_sent(request: HttpRequest, issued: Issued, next_url: str) -> TemplateResponse:
    """A page, since a redirect would have to store the link."""
    context = {"issued": issued, "next_url": next_url}
    return TemplateResponse(request, "accounts/invitation_sent.html", context)
