"""Accounts that sign in through the identity provider.

An account has a password or a link, never both, so whoever the provider shuts out cannot sign in
here either. For the same reason its owner cannot undo a link.
"""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from accounts.errors import Conflict
from accounts.events import account_event, describe, lock_installation
from accounts.models import ProviderLink, User
from accounts.oidc.provider import Identity
from accounts.secrets import digest_of, new_secret
from accounts.services import rules
from accounts.services.notices import tell_owner
from accounts.services.users import add_provider_link, administering, end_sessions
from plans.text import InputError

ONE_TIME_MINUTES = 5


def link_of(user: User) -> ProviderLink | None:
    return ProviderLink.objects.filter(user=user).first()


def account_of(identity: Identity) -> User | None:
    link = _links_to(identity).select_related("user").first()
    return link.user if link else None


def recognise(identity: Identity) -> User:
    """The account that this person may sign in to. An address opens none."""
    with account_event(None, gettext_noop("recognised by the identity provider")) as event:
        if (user := account_of(identity)) is None:
            raise InputError(
                _(
                    "No account here is linked to the one that you signed in with. If you were "
                    "invited, open the link in your invitation. If you have a password here, sign "
                    "in with it, then choose single sign-on on your account page."
                )
            )
        if not user.is_active:
            raise InputError(_("This account has been deactivated."))
        event.actor, event.subject = user, user.email
    return user


def link(user: User, identity: Identity) -> None:
    """For a user who has just passed `confirm_identity`. Their password and sessions end."""
    with transaction.atomic():
        lock_installation()
        rules.require_active(user)
        add_provider_link(user, identity)
        user.set_unusable_password()
        user.save(update_fields=["password"])
        tell_owner(
            user,
            gettext_lazy("Your account now uses single sign-on, and has no password any more."),
        )


def unlink(actor: User | None, user: User, *, reason: str = "") -> None:
    """The account is left with no way in, until its owner uses a reset link."""
    with administering(actor, user, gettext_noop("single sign-on ended")) as event:
        rules.require_someone_else(actor, user)
        if (current := link_of(user)) is None:
            raise Conflict(_("This account does not use single sign-on."))
        event.reason = reason
        event.changes = describe(issuer=current.issuer, subject=current.subject)
        current.delete()
        end_sessions(user)
        news = gettext_lazy(
            "Your account no longer uses single sign-on. To get a password, follow “Forgotten "
            "your password?” on the sign-in page."
        )
        tell_owner(user, news)


def grant_one_time_password(user: User, identity: Identity) -> str:
    """For an identity that the provider has just checked afresh."""
    secret, expiry = new_secret(), timezone.now() + timedelta(minutes=ONE_TIME_MINUTES)
    with account_event(user, gettext_noop("confirmed afresh by the identity provider")) as event:
        rules.require_active(user)
        own = _links_to(identity).filter(user=user)
        if not own.update(one_time_digest=digest_of(secret), one_time_expires_at=expiry):
            raise InputError(
                _("You signed in there as someone else. Try again with your own account.")
            )
        event.subject = user.email
    return secret


def holds_one_time_password(user: User, secret: str) -> bool:
    return _holding(user, secret).exists()


def use_one_time_password(user: User, secret: str) -> bool:
    """One statement, so that of two requests only one can succeed."""
    return bool(_holding(user, secret).update(one_time_digest="", one_time_expires_at=None))


def _holding(user: User, secret: str) -> QuerySet[ProviderLink]:
    return ProviderLink.objects.filter(
        user=user, one_time_digest=digest_of(secret), one_time_expires_at__gt=timezone.now()
    )


def _links_to(identity: Identity) -> QuerySet[ProviderLink]:
    return ProviderLink.objects.filter(issuer=identity.issuer, subject=identity.subject)
