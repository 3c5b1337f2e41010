"""Checks that the account services share."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from accounts.models import ProviderLink, User
from plans.text import InputError

MAX_EMAIL_LENGTH = 254
MAX_NAME_LENGTH = 200


def require_active(user: User) -> None:
    if not User.objects.filter(pk=user.pk, is_active=True).exists():
        raise PermissionDenied(_("This account has been deactivated."))


def require_site_administrator(user: User) -> None:
    if not User.objects.filter(pk=user.pk, is_active=True, is_site_administrator=True).exists():
        raise PermissionDenied(_("Only a site administrator can do this."))


def require_someone_else(actor: User | None, user: User) -> None:
    if actor == user:
        raise Conflict(_("Another site administrator must do this for you."))


def require_password_account(user: User) -> None:
    if ProviderLink.objects.filter(user=user).exists():
        raise Conflict(_("This account uses single sign-on, so it cannot have a password."))


def checked_name(text: str, field: str = "name", longest: int = MAX_NAME_LENGTH) -> str:
    """One line of visible text: control characters could disguise who acted."""
    name = " ".join(text.split())
    # Persian and several Indian scripts need the two joiners.
    visible = name.replace("\u200c", "").replace("\u200d", "")
    if not (visible and visible.isprintable() and len(name) <= longest):
        raise InputError(_("Give a name of 1 to %d printable characters.") % longest, field=field)
    return name


def checked_email(text: str) -> str:
    address = text.strip().lower()
    try:
        validate_email(address)
    except ValidationError as error:
        raise InputError(" ".join(error.messages), field="email") from error
    if len(address) > MAX_EMAIL_LENGTH or not address.isprintable():
        raise InputError(_("Enter a valid email address."), field="email")
    return address


def set_checked_password(user: User, password: str) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InputError(" ".join(error.messages), field="new_password") from error
    user.set_password(password)
