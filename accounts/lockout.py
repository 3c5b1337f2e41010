"""Lock-out after repeated wrong passwords. django-axes counts them, per account and address.

Counting per account alone would let a stranger keep its owner out.
"""

from collections.abc import Mapping
from ipaddress import ip_address, ip_network
from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth import authenticate
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.events import account_event, describe
from accounts.mail import mail_is_set_up
from accounts.models import User
from plans.text import InputError

TOO_MANY_REQUESTS = 429


def confirm_password(request: HttpRequest | None, user: User, password: str) -> None:
    """A step of `confirm_identity`. With a request, a wrong one counts towards the lock-out."""
    if request is None:
        if user.check_password(password):
            return
    else:
        # Axes stores the form that it sees, which here may hold other secrets.
        attempt = HttpRequest()
        attempt.META = {"REMOTE_ADDR": request.META.get("REMOTE_ADDR")}
        if authenticate(attempt, username=user.email, password=password) == user:
            return
        if getattr(attempt, "axes_locked_out", False):
            message = _("Too many wrong passwords. Try again in %d minutes.") % _minutes()
            raise InputError(message, field="password")
    raise InputError(_("That is not your password."), field="password")


def locked_out_emails() -> set[str]:
    recent = AccessAttempt.objects.filter(
        attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    counts = recent.values("username", "ip_address").annotate(count=Sum("failures_since_start"))
    locked = counts.filter(count__gte=settings.AXES_FAILURE_LIMIT)
    by_codes = User.objects.filter(second_factor__locked_until__gt=timezone.now())
    return {str(row["username"]) for row in locked} | set(by_codes.values_list("email", flat=True))


def attempted_email(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """One account has one count, however its address is spelt."""
    given = credentials or {}
    return (given.get("username") or given.get("email") or "").strip().lower()


def client_address(request: HttpRequest) -> str | None:
    """The server has already put a trusted proxy's X-Forwarded-For into REMOTE_ADDR."""
    try:
        address = ip_address(request.META.get("REMOTE_ADDR") or "")
    except ValueError:
        return None
    if address.version == 4:
        return str(address)
    # One IPv6 subscriber commands a whole /64.
    return str(address.ipv4_mapped or ip_network((address.packed, 64), False).network_address)


def lockout_page(request: HttpRequest, *_details: object) -> HttpResponse:
    context = {"minutes": _minutes(), "mail_is_set_up": mail_is_set_up()}
    response = render(request, "accounts/locked_out.html", context, status=TOO_MANY_REQUESTS)
    response["Retry-After"] = 60 * _minutes()
    return response


def note_lockout(request: HttpRequest, username: str, ip_address: str, **_signal: Any) -> None:
    """Record the failure that starts a lock-out; axes counts none of those that follow it."""
    counted = getattr(request, "axes_failures_since_start", None)
    if counted and User.objects.filter(email=username).exists():
        with account_event(None, gettext_noop("account locked out")) as event:
            event.subject = username
            event.changes = describe(address=ip_address)


def _minutes() -> int:
    return int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
