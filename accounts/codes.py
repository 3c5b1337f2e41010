"""Checking the code of a second factor: each works once, and guessing locks the account's codes.

Unlike wrong passwords, wrong codes are counted for the account wherever they come from. Only
someone who has passed the first step can try one, so no stranger can lock its owner out.
"""

from datetime import timedelta
from enum import StrEnum
from math import ceil

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop, ngettext

from accounts import totp
from accounts.events import account_event, describe, lock_installation
from accounts.models import SecondFactor, User
from accounts.secrets import digest_of
from accounts.services.notices import tell_owner
from plans.text import InputError

MAX_WRONG_CODES = 5
FIRST_WAIT = timedelta(minutes=15)
MAX_DOUBLINGS = 6  # to 16 hours


class CodeKind(StrEnum):
    """Reports store these values."""

    APP = "totp"
    RECOVERY = "recovery_code"


def check_code(user: User, code: str) -> CodeKind | None:
    """Use the code up. None means that the account has no second factor.

    Call it outside any transaction: a rollback would undo the count of wrong codes.
    """
    factors = SecondFactor.objects.filter(user=user)
    if not factors.exists():
        return None
    if not totp.bare(code):
        message = _("Give the code from your authenticator app, or a recovery code.")
        raise InputError(message, field="code")
    with transaction.atomic():
        lock_installation()  # Guesses sent together are counted one by one.
        if (factor := factors.first()) is None:
            return None
        _require_unlocked(factor)
        if kind := _use(factor, code):
            factor.wrong_codes = 0
        else:
            _count_wrong_code(factor)
        factor.save()
    if kind is None:
        _require_unlocked(factor)
        message = _("That code is wrong. Enter the one that the app shows now.")
        raise InputError(message, field="code")
    return kind


def recovery_digest(factor: SecondFactor, code: str) -> str:
    return digest_of(f"{factor.key}:{totp.bare(code)}")  # The key is its salt.


def _use(factor: SecondFactor, code: str) -> CodeKind | None:
    if (step := totp.step_of(factor.key, code)) is not None:
        if step <= factor.last_step:
            message = _("That code has been used already. Wait for the app to show the next one.")
            raise InputError(message, field="code")
        factor.last_step = step
        return CodeKind.APP
    if not factor.recovery_codes.filter(digest=recovery_digest(factor, code)).delete()[0]:
        return None
    with account_event(factor.user, gettext_noop("recovery code used")) as event:
        event.subject = factor.user.email
        event.changes = describe(left=factor.recovery_codes.count())
        tell_owner(factor.user, gettext_lazy("One of your recovery codes has been used."))
    return CodeKind.RECOVERY


def _count_wrong_code(factor: SecondFactor) -> None:
    factor.wrong_codes += 1
    rounds, more = divmod(factor.wrong_codes, MAX_WRONG_CODES)
    if more:
        return
    wait = FIRST_WAIT * 2 ** min(rounds - 1, MAX_DOUBLINGS)
    factor.locked_until = timezone.now() + wait
    with account_event(None, gettext_noop("locked out by wrong codes")) as event:
        event.subject = factor.user.email
        event.changes = describe(minutes=wait // timedelta(minutes=1))
        news = gettext_lazy(
            "Someone passed the first step of signing in to your account, and then gave too many "
            "wrong codes. If it was not you, change your password."
        )
        tell_owner(factor.user, news)


def _require_unlocked(factor: SecondFactor) -> None:
    if factor.locked_until and (left := factor.locked_until - timezone.now()) > timedelta(0):
        minutes = ceil(left / timedelta(minutes=1))
        message = ngettext(
            "Too many wrong codes. Try again in %d minute, or ask a site administrator to lift "
            "the lock-out.",
            "Too many wrong codes. Try again in %d minutes, or ask a site administrator to lift "
            "the lock-out.",
            minutes,
        )
        raise InputError(message % minutes, field="code")
