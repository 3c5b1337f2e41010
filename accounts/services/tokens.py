"""API tokens: shown once, stored hashed, revocable."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import account_event, describe
from accounts.models import ApiToken, User
from accounts.secrets import digest_of, new_secret
from accounts.services.rules import checked_name, require_active
from plans.text import InputError

PREFIX = "reltest_"  # lets a scanner recognise a token that has leaked
MAX_NAME_LENGTH = 100
USUAL_DAYS = 365
MAX_DAYS = 3 * 365
MAX_TOKENS = 50


class NewToken(NamedTuple):
    token: ApiToken
    secret: str


def tokens_of(user: User) -> QuerySet[ApiToken]:
    """The user's tokens that still work."""
    return _working().filter(user=user)


def user_of_token(secret: str) -> User | None:
    tokens = _working().filter(digest=digest_of(secret), user__is_active=True)
    token = tokens.select_related("user__organisation").first()
    return token.user if token else None


def create_token(user: User, name: str, days: int = USUAL_DAYS) -> NewToken:
    name = checked_name(name, longest=MAX_NAME_LENGTH)
    if not 1 <= days <= MAX_DAYS:
        raise InputError(_("A token lasts from 1 to %d days.") % MAX_DAYS, field="days")
    secret = PREFIX + new_secret()
    with account_event(user, gettext_noop("API token created")) as event:
        require_active(user)
        if tokens_of(user).count() >= MAX_TOKENS:
            raise Conflict(_("You have %d tokens already. Revoke one first.") % MAX_TOKENS)
        expiry = timezone.now() + timedelta(days=days)
        token = user.tokens.create(name=name, digest=digest_of(secret), expires_at=expiry)
        event.subject = user.email
        event.changes = describe(token=token.pk, days=days)
    return NewToken(token, secret)


def revoke_token(user: User, token: ApiToken) -> None:
    with account_event(user, gettext_noop("API token revoked")) as event:
        current = get_object_or_404(tokens_of(user), pk=token.pk)
        current.revoked_at = timezone.now()
        current.save()
        event.subject = user.email
        event.changes = describe(token=token.pk)


def revoke_all_tokens(user: User) -> int:
    """A step of a service that has checked permission and leaves the event."""
    return tokens_of(user).update(revoked_at=timezone.now())


def _working() -> QuerySet[ApiToken]:
    return ApiToken.objects.filter(revoked_at=None, expires_at__gt=timezone.now())
