"""The one rule for “confirm that it is you”, before signing a report or changing an account's keys.

The user gives again all that signing in takes: their password, or the one-time password that a
fresh sign-in at the provider earned; and a code, if they have a second factor.
"""

from typing import NamedTuple

from django.http import HttpRequest
from django.utils.translation import gettext as _

from accounts.codes import CodeKind, check_code
from accounts.errors import Conflict
from accounts.lockout import confirm_password
from accounts.models import User
from accounts.services import provider_links, second_factors
from plans.text import InputError


class Confirmation(NamedTuple):
    """How it was done."""

    issuer: str | None  # of the identity provider; None for a password
    code: CodeKind | None


def confirm_identity(
    request: HttpRequest | None,
    user: User,
    password: str,
    code: str = "",
    *,
    to_set_up_second_factor: bool = False,
) -> Confirmation:
    """Call it outside any transaction: a rollback would undo the count of wrong tries."""
    if not to_set_up_second_factor and second_factors.must_set_up(user):
        raise Conflict(_("This site requires a second factor. Set one up first."))
    if (link := provider_links.link_of(user)) is None:
        confirm_password(request, user, password)
        return Confirmation(None, check_code(user, code))
    # It is used up last, so that a mistyped code does not send the user to the provider again.
    if provider_links.holds_one_time_password(user, password):
        kind = check_code(user, code)
        if provider_links.use_one_time_password(user, password):
            return Confirmation(link.issuer, kind)
    message = _(
        "Your account uses single sign-on, so give a new one-time password here. You can get one "
        "on your account page."
    )
    raise InputError(message, field="password")
