"""A browser's trip to the provider and back.

It is kept in a signed cookie, not in the database: the page to come back to can be an invitation's
secret link. Each trip has its own cookie, so two tabs do not disturb each other.
"""

import time
from dataclasses import asdict, dataclass, field
from enum import StrEnum

from django.conf import settings
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.secrets import new_secret

TRIP_SECONDS = 600
COOKIE_PREFIX = "trip-"
SALT = "accounts.oidc.trips"


class Purpose(StrEnum):
    SIGN_IN = "sign-in"
    JOIN = "join"  # A newcomer who holds an invitation.
    LINK = "link"  # An account that has just given its password.
    CONFIRM = "confirm"


@dataclass(frozen=True)
class Trip:
    purpose: str
    back: str  # the page that it began on; for signing in, the page that was wanted
    session: str = ""  # the digest of the session's key, if someone is signed in
    state: str = field(default_factory=new_secret)
    nonce: str = field(default_factory=new_secret)
    verifier: str = field(default_factory=new_secret)
    started_at: float = field(default_factory=time.time)

    @property
    def asks_afresh(self) -> bool:
        """Also before a link is made, or a shared browser would link whoever used it last."""
        return self.purpose != Purpose.SIGN_IN

    @property
    def makes_link(self) -> bool:
        return self.purpose in (Purpose.JOIN, Purpose.LINK)

    def keep(self, response: HttpResponse) -> None:
        response.set_cookie(
            COOKIE_PREFIX + self.state,
            signing.dumps(asdict(self), salt=SALT),
            max_age=TRIP_SECONDS,
            path=reverse("accounts:provider-return"),
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )

    def forget(self, response: HttpResponse) -> None:
        response.delete_cookie(COOKIE_PREFIX + self.state, reverse("accounts:provider-return"))


def trip_of(request: HttpRequest) -> Trip | None:
    """The one that the request's `state` names, if this browser began it and is back in time."""
    state = request.GET.get("state", "")
    try:
        cookie = request.COOKIES.get(COOKIE_PREFIX + state, "")
        trip = Trip(**signing.loads(cookie, salt=SALT, max_age=TRIP_SECONDS))
    except signing.BadSignature:
        return None
    return trip if trip.state == state else None
