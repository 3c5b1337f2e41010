"""Sending the browser to the identity provider."""

import logging

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from accounts.oidc.client import Client, NotAskedAfresh
from accounts.oidc.discovery import ProviderFault
from accounts.oidc.provider import Provider
from accounts.oidc.trips import Purpose, Trip
from accounts.secrets import digest_of
from plans.text import InputError

log = logging.getLogger("reltest.sign_in")


def leave_for_provider(request: HttpRequest, purpose: Purpose, back: str) -> HttpResponse:
    """A page that moves on by itself, where a redirect would do.

    The content security policy lets a form lead to this site only. Browsers hold each redirect to
    that, and a provider may pass the browser on to hosts that we cannot know.
    """
    provider, trip = required_provider(), Trip(purpose, back, session_digest(request))
    try:
        address = Client(provider).address_for(trip)
    except ProviderFault as fault:
        raise explained(fault, provider) from None
    response = render(request, "accounts/leaving.html", {"address": address})
    response["Refresh"] = f"0; url={address}"
    trip.keep(response)
    return response


def required_provider() -> Provider:
    if settings.RELTEST_OIDC is None:
        raise InputError(_("Single sign-on is turned off on this site. Ask a site administrator."))
    return settings.RELTEST_OIDC


def session_digest(request: HttpRequest) -> str:
    return digest_of(str(request.session.session_key)) if request.user.is_authenticated else ""


def explained(fault: ProviderFault, provider: Provider) -> InputError:
    """The cause goes to the log, and what to do to the user."""
    log.error("single sign-on failed: %s", fault)
    if isinstance(fault, NotAskedAfresh):
        message = _(
            "%(provider)s did not confirm that you signed in just now. Sign out there and try "
            "again. If that fails too, tell the operator of this site."
        )
    else:
        message = _(
            "%(provider)s cannot be reached, or its answer cannot be accepted. Try again in a "
            "moment. If that fails too, tell the operator of this site: its log gives the cause."
        )
    return InputError(message % {"provider": provider.name})
