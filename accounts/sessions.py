"""Opening a session. Every way in passes through `admit`, so none can skip the second factor."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from django.contrib.auth import login
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.codes import CodeKind, check_code
from accounts.models import User
from accounts.services import provider_links, second_factors

AWAITING_CODE = "awaiting code"
CODE_WAIT = timedelta(minutes=10)
# The provider is not asked during a session, so someone whom it has shut out keeps it this long.
PROVIDER_SESSION = timedelta(hours=12)
MAX_NEXT_LENGTH = 2000  # It must fit in a cookie.


def admit(request: HttpRequest, user: User, next_url: str) -> str:
    """For a user who has passed the first step. Returns where to go: `next_url`, or for a code."""
    if not second_factors.has_one(user):
        _open(request, user)
        return next_url
    request.session.cycle_key()
    remember(request, AWAITING_CODE, [user.pk, user.get_session_auth_hash()], CODE_WAIT)
    return leading_to("accounts:enter-code", next_url)


def user_awaiting_code(request: HttpRequest) -> User | None:
    """Whatever ends the user's sessions, such as a new password, ends this wait too."""
    pk, session_hash = recall(request, AWAITING_CODE) or (0, "")
    user = User.objects.filter(pk=pk, is_active=True).first()
    return user if user and user.get_session_auth_hash() == session_hash else None


def admit_with_code(request: HttpRequest, user: User, code: str) -> CodeKind | None:
    kind = check_code(user, code)
    del request.session[AWAITING_CODE]
    _open(request, user)
    return kind


def limit_to_provider_session(request: HttpRequest) -> None:
    request.session.set_expiry(timezone.now() + PROVIDER_SESSION)


def remember(request: HttpRequest, key: str, value: object, life: timedelta) -> None:
    request.session[key] = [(timezone.now() + life).timestamp(), value]


def recall(request: HttpRequest, key: str) -> Any:
    until, value = request.session.get(key, (0, None))
    return value if timezone.now().timestamp() < until else None


def leading_to(route: str, next_url: str) -> str:
    return f"{reverse(route)}?{urlencode({'next': next_url})}"


def next_page(request: HttpRequest, default: str = "home") -> str:
    """The request's `next`, if that is a page of this site."""
    page = request.POST.get("next") or request.GET.get("next", "")
    is_ours = page.startswith("/") and url_has_allowed_host_and_scheme(page, None)
    fits = page.isprintable() and len(page) <= MAX_NEXT_LENGTH
    return page if is_ours and fits else reverse(default)


def _open(request: HttpRequest, user: User) -> None:
    login(request, user, "django.contrib.auth.backends.ModelBackend")
    if provider_links.link_of(user):
        limit_to_provider_session(request)
