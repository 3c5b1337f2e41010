"""Accounts: making one, and what its owner and a site administrator may change."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from axes.utils import reset as forget_failures
from django.db import transaction
from django.db.models import F, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import ACCOUNT_CREATED, ADDRESS_CHANGED, NAME_CHANGED, account_event, describe
from accounts.models import (
    AccountEvent,
    Organisation,
    ProviderLink,
    SecondFactor,
    SiteInvitation,
    User,
)
from accounts.models.invitations import InvitationState
from accounts.models.users import Role
from accounts.oidc.provider import Identity
from accounts.services import rules
from accounts.services.tokens import revoke_all_tokens

# In place of a user: whoever runs commands on the server.
OPERATOR = None
DEACTIVATED = gettext_noop("account deactivated")
REACTIVATED = gettext_noop("account reactivated")


class Newcomer(NamedTuple):
    name: str
    way_in: str | Identity  # a password, or whom the identity provider has just vouched for


@transaction.atomic
def create_account(email: str, organisation: Organisation, newcomer: Newcomer) -> User:
    """A step of a service that has checked the newcomer's link."""
    user = User(email=email, name=rules.checked_name(newcomer.name), organisation=organisation)
    if isinstance(newcomer.way_in, str):
        rules.set_checked_password(user, newcomer.way_in)
    else:
        user.set_unusable_password()
    with account_event(None, ACCOUNT_CREATED) as event:
        if User.objects.filter(email=email).exists():
            raise Conflict(_("This address cannot be given a new account. Sign in to accept."))
        user.save()
        event.actor, event.subject = user, email
        event.changes = describe(name=user.name, organisation=organisation.name)
    if isinstance(newcomer.way_in, Identity):
        add_provider_link(user, newcomer.way_in)
    return user


def add_provider_link(user: User, identity: Identity) -> None:
    """A step of a service that has checked both the user and the identity."""
    issuer, subject = identity.issuer, identity.subject
    with account_event(user, gettext_noop("single sign-on set up")) as event:
        if ProviderLink.objects.filter(Q(user=user) | Q(issuer=issuer, subject=subject)).exists():
            raise Conflict(_("The account that you signed in with is already linked to one here."))
        ProviderLink.objects.create(
            user_id=user.pk, issuer=issuer, subject=subject, known_as=identity.email
        )
        event.subject = user.email
        event.changes = describe(issuer=issuer, subject=subject, known_as=identity.email)


def end_sessions(user: User) -> None:
    """A step of a service that leaves the event."""
    User.objects.filter(pk=user.pk).update(session_epoch=F("session_epoch") + 1)
    user.refresh_from_db(fields=["session_epoch"])


def change_name(user: User, name: str) -> None:
    name = rules.checked_name(name)
    with account_event(user, NAME_CHANGED) as event:
        rules.require_active(user)
        event.subject, event.changes = user.email, describe(old=user.name, new=name)
        user.name = name
        user.save(update_fields=["name"])


def choose_language(user: User, language: str) -> None:
    """Of the user's pages and mail. Empty follows the browser."""
    if language != user.language:
        with account_event(user, gettext_noop("language changed")) as event:
            rules.require_active(user)
            event.subject, event.changes = user.email, describe(new=language)
            user.language = language
            user.save(update_fields=["language"])


def deactivate(actor: User, user: User, *, reason: str) -> None:
    """Shut the user out of the pages and the API. What they logged stays."""
    with administering(actor, user, DEACTIVATED) as event:
        if user == actor:
            raise Conflict(_("You cannot deactivate your own account."))
        _switch(user, "is_active", False)
        end_sessions(user)
        _revoke_invitations_by(user)
        event.reason = reason
        event.changes = describe(tokens_revoked=revoke_all_tokens(user))


def reactivate(actor: User, user: User) -> None:
    with administering(actor, user, REACTIVATED):
        _switch(user, "is_active", True)


def was_active(user: User, at: datetime) -> bool:
    if not user.session_epoch:  # So it has never been deactivated.
        return True
    switches = AccountEvent.objects.filter(
        action__in=(DEACTIVATED, REACTIVATED), subject=user.email, at__lte=at
    )
    return switches.order_by("sequence").values_list("action", flat=True).last() != DEACTIVATED


def name_site_administrator(actor: User | None, user: User) -> None:
    with administering(actor, user, gettext_noop("site administrator named")):
        if user.organisation.kind == Role.SUPPLIER:
            raise Conflict(
                _("A supplier's staff cannot administer the site: they would see competitors.")
            )
        if not user.is_active:
            raise Conflict(_("This account has been deactivated."))
        _switch(user, "is_site_administrator", True)


def dismiss_site_administrator(actor: User, user: User) -> None:
    with administering(actor, user, gettext_noop("site administrator dismissed")):
        rules.require_someone_else(actor, user)  # So one always remains.
        _switch(user, "is_site_administrator", False)
        _revoke_invitations_by(user)


def lift_lockout(actor: User | None, user: User) -> None:
    with administering(actor, user, gettext_noop("lock-out lifted")):
        forget_failures(username=user.email)
        SecondFactor.objects.filter(user=user).update(wrong_codes=0, locked_until=None)


def change_email(user: User, email: str) -> None:
    """Only for the operator: whoever sets the address can have a reset link mailed to it."""
    email = rules.checked_email(email)
    with administering(OPERATOR, user, ADDRESS_CHANGED) as event:
        if User.objects.filter(email=email).exists():
            raise Conflict(_("This address already has an account."))
        user.email = email
        user.save(update_fields=["email"])
        event.changes = describe(new=email)


@contextmanager
def administering(actor: User | None, user: User, action: str) -> Iterator[AccountEvent]:
    with account_event(actor, action) as event:
        if actor is not OPERATOR:
            rules.require_site_administrator(actor)
        user.refresh_from_db()
        event.subject = user.email
        yield event


def _switch(user: User, flag: str, value: bool) -> None:
    if getattr(user, flag) == value:
        raise Conflict(_("That has already been done."))
    setattr(user, flag, value)
    user.save(update_fields=[flag])


def _revoke_invitations_by(user: User) -> None:
    sent = SiteInvitation.objects.filter(SiteInvitation.in_force(), invited_by=user)
    sent.update(state=InvitationState.REVOKED)
