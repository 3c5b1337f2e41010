"""Single sign-on: the pages that lead to the identity provider, and the one that it returns to."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views import View

from accounts import sessions
from accounts.confirmation import confirm_identity
from accounts.oidc.client import Client
from accounts.oidc.discovery import ProviderFault
from accounts.oidc.provider import Identity
from accounts.oidc.trips import Purpose, Trip, trip_of
from accounts.services import provider_links
from accounts.views.base import SignedInView
from accounts.views.confirming import (
    AccountForm,
    ConfirmedForm,
    CredentialsForm,
    keep_one_time_password,
)
from accounts.views.leaving import explained, leave_for_provider, required_provider, session_digest
from accounts.views.links import keep_newcomer
from plans.text import InputError


class ProviderView(View):
    """It does not exist on a site that has no provider."""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if settings.RELTEST_OIDC is None:
            raise Http404
        return super().dispatch(request, *args, **kwargs)


@method_decorator(login_not_required, name="dispatch")
class SignInThroughProvider(ProviderView):
    def post(self, request: HttpRequest) -> HttpResponse:
        wanted = sessions.next_page(request)
        try:
            return leave_for_provider(request, Purpose.SIGN_IN, wanted)
        except InputError as error:
            messages.error(request, str(error))
            return redirect(sessions.leading_to("accounts:sign-in", wanted))


@method_decorator(login_not_required, name="dispatch")
class ReturnFromProvider(ProviderView, SignedInView):
    http_method_names = ["get"]

    def get(self, request: HttpRequest) -> HttpResponse:
        trip = trip_of(request)
        if trip is None or (trip.asks_afresh and trip.session != session_digest(request)):
            return render(request, "accounts/sign_in_expired.html", status=403)
        try:
            response = redirect(self._arrive(trip, self._identity(trip)))
        except InputError as error:
            messages.error(request, str(error))
            sign_in = sessions.leading_to("accounts:sign-in", trip.back)
            response = redirect(sign_in if trip.purpose == Purpose.SIGN_IN else trip.back)
        trip.forget(response)
        return response

    def _identity(self, trip: Trip) -> Identity:
        provider, answer = required_provider(), self.request.GET
        if answer.get("error") == "access_denied":
            message = _("Signing in with %(provider)s was cancelled or refused. You can try again.")
            raise InputError(message % {"provider": provider.name})
        try:
            if "code" not in answer:
                raise ProviderFault(f"the provider answered {answer.get('error')!r:.100}")
            return Client(provider).identity_for(trip, answer["code"])
        except ProviderFault as fault:
            raise explained(fault, provider) from None

    def _arrive(self, trip: Trip, identity: Identity) -> str:
        """Do what the trip was for, and return where to go next."""
        request = self.request
        if trip.purpose == Purpose.CONFIRM:
            secret = provider_links.grant_one_time_password(self.user, identity)
            keep_one_time_password(request, trip.back.partition("?")[0], secret)
            news = _("Your identity is confirmed. To finish, send this form within %d minutes.")
            messages.info(request, news % provider_links.ONE_TIME_MINUTES)
        elif trip.purpose == Purpose.LINK:
            provider_links.link(self.user, identity)
            update_session_auth_hash(request, self.user)
            sessions.limit_to_provider_session(request)
            messages.success(request, _("Your account now uses single sign-on."))
            return reverse("accounts:account")
        elif trip.purpose == Purpose.JOIN and provider_links.account_of(identity) is None:
            keep_newcomer(request, trip.back, identity)
        else:
            return sessions.admit(request, provider_links.recognise(identity), trip.back)
        return trip.back


class LinkToProvider(ProviderView, ConfirmedForm):
    preface = "accounts/link_preface.html"
    title = _("Use single sign-on")
    submit_label = _("Link my account")
    in_one_transaction = False  # It writes nothing, and may wait for the provider.

    def is_offered(self) -> bool:
        return not self.uses_provider

    def check_credentials(self, form: Form) -> None:
        confirm_identity(self.request, self.user, **self.credentials, to_set_up_second_factor=True)

    def perform(self, form: Form) -> HttpResponse:
        return leave_for_provider(self.request, Purpose.LINK, self.request.path)


class OneTimePassword(ProviderView, CredentialsForm, AccountForm):
    """Hands the provider's confirmation to a program, which cannot go there itself."""

    title = _("Get a one-time password")
    intro = _(
        "A program needs your password to sign a report or create a token through the API. Your "
        "account has none, so give it a one-time password instead."
    )
    submit_label = _("Show the one-time password")
    asks_code = False  # The program's request must carry one.

    def is_offered(self) -> bool:
        return self.uses_provider

    def perform(self, form: Form) -> TemplateResponse:
        context = {
            "secret": self.credentials["password"],
            "minutes": provider_links.ONE_TIME_MINUTES,
        }
        return TemplateResponse(self.request, "accounts/one_time_password.html", context)
