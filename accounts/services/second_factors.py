"""Setting up a second factor and taking it away. `accounts.codes` checks its codes."""

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from accounts import totp
from accounts.codes import recovery_digest
from accounts.errors import Conflict
from accounts.events import account_event, describe
from accounts.models import ProviderLink, RecoveryCode, SecondFactor, User
from accounts.services import rules
from accounts.services.notices import tell_owner
from accounts.services.users import administering, end_sessions
from plans.text import InputError


def is_required_of(user: User) -> bool:
    if settings.RELTEST_SECOND_FACTOR == "required-with-password":
        return not ProviderLink.objects.filter(user=user).exists()
    return settings.RELTEST_SECOND_FACTOR == "required"


def has_one(user: User) -> bool:
    return SecondFactor.objects.filter(user=user).exists()


def must_set_up(user: User) -> bool:
    return is_required_of(user) and not has_one(user)


def checked_step(key: str, new_code: str) -> int:
    """The code proves that the app holds the key, before the account comes to depend on it."""
    if not totp.KEY.fullmatch(key):
        message = _("Give a key of 32 to 128 characters in base 32, in capitals and unpadded.")
        raise InputError(message, field="key")
    if (step := totp.step_of(key, new_code)) is None:
        message = _("That is not the code that the app should show. Check your phone's clock.")
        raise InputError(message, field="new_code")
    return step


def set_up(user: User, key: str, new_code: str) -> list[str]:
    """For a user who has just passed `confirm_identity`. Returns the recovery codes.

    It replaces an earlier app, and ends the sessions that were opened without this one.
    """
    step = checked_step(key, new_code)
    with account_event(user, gettext_noop("second factor set up")) as event:
        rules.require_active(user)
        replaced, _rows = SecondFactor.objects.filter(user=user).delete()
        factor = SecondFactor.objects.create(user_id=user.pk, key=key, last_step=step)
        end_sessions(user)
        event.subject, event.changes = user.email, describe(replaces_another=bool(replaced))
        tell_owner(user, gettext_lazy("An authenticator app has been set up for your account."))
        return _new_recovery_codes(factor)


def renew_recovery_codes(user: User) -> list[str]:
    """For a user who has just passed `confirm_identity`."""
    with account_event(user, gettext_noop("recovery codes renewed")) as event:
        rules.require_active(user)
        codes = _new_recovery_codes(_factor_of(user))
        event.subject = user.email
        tell_owner(user, gettext_lazy("Your account has been given new recovery codes."))
        return codes


def require_removable(user: User) -> None:
    _factor_of(user)
    if is_required_of(user):
        raise Conflict(_("This site requires a second factor. You can move it to another app."))


def remove(user: User) -> None:
    """For a user who has just passed `confirm_identity`."""
    with account_event(user, gettext_noop("second factor removed")) as event:
        rules.require_active(user)
        require_removable(user)
        _factor_of(user).delete()
        event.subject = user.email
        tell_owner(user, gettext_lazy("The second factor of your account has been removed."))


def reset(actor: User | None, user: User, *, reason: str = "") -> None:
    """For someone who has lost both app and recovery codes. They still need their password."""
    with administering(actor, user, gettext_noop("second factor reset")) as event:
        rules.require_someone_else(actor, user)
        _factor_of(user).delete()
        end_sessions(user)
        event.reason = reason
        tell_owner(user, gettext_lazy("An administrator has removed your account's second factor."))


def _factor_of(user: User) -> SecondFactor:
    if factor := SecondFactor.objects.filter(user=user).first():
        return factor
    raise Conflict(_("This account has no second factor."))


def _new_recovery_codes(factor: SecondFactor) -> list[str]:
    codes = [totp.new_recovery_code() for _each in range(totp.RECOVERY_CODES)]
    factor.recovery_codes.all().delete()
    RecoveryCode.objects.bulk_create(
        RecoveryCode(factor=factor, digest=recovery_digest(factor, code)) for code in codes
    )
    return codes
