"""The second factor and single sign-on."""

from accounts.models import ProviderLink, User
from tests.accounts.authenticator import KEY, RECOVERY_CODE, code_of, give_second_factor
from tests.cast import PASSWORD
from tests.routes.route import PUBLIC, SIGNED_IN, SITE, SUPPLIER, Route, form
from tests.routes.table.accounts import REASON

CREDENTIALS = {"password": PASSWORD, "code": RECOVERY_CODE}


def enrolled(w):
    return [give_second_factor(w.cast.maker).pk]


def linked(w):
    ProviderLink.objects.create(user_id=w.cast.maker.pk, issuer="https://a.example", subject="7")
    return [w.cast.maker.pk]


def once_supplier_is(prepared):
    """The `args` of a route that takes none, and is offered only to an account so prepared."""
    return lambda w: prepared(w)[:0]


def once_all_are_enrolled(w):
    for user in User.objects.all():
        give_second_factor(user)
    return []


def new_app(w):
    return {"password": PASSWORD, "key": KEY, "new_code": code_of()}


ROUTES = [
    # Closed to all but a browser that has begun to sign in: see tests/accounts.
    Route("accounts:enter-code", data={"code": RECOVERY_CODE}),
    Route("accounts:provider-return", query={"state": "a", "code": "b"}, provider=True),
    # Single sign-on
    Route("accounts:provider-sign-in", post=PUBLIC, provider=True, writes=False),
    form("accounts:link-to-provider", SIGNED_IN, data=CREDENTIALS, provider=True, writes=False),
    form(
        "accounts:one-time-password",
        SUPPLIER,
        args=once_supplier_is(linked),
        provider=True,
        writes=False,
    ),
    Route("accounts:provider-sign-in"),
    Route("accounts:link-to-provider", data=CREDENTIALS),
    # One's own second factor
    form("accounts:set-up-second-factor", SIGNED_IN, data=new_app),
    Route("api:set-up-second-factor", post=SIGNED_IN, data=new_app),
    *(
        row
        for name in ("renew-recovery-codes", "remove-second-factor")
        for row in (
            form(f"accounts:{name}", SUPPLIER, args=once_supplier_is(enrolled), data=CREDENTIALS),
            Route(f"api:{name}", post=SIGNED_IN, args=once_all_are_enrolled, data=CREDENTIALS),
        )
    ),
    # Site administration
    form("accounts:reset-second-factor", SITE, args=enrolled, data=REASON),
    form("accounts:end-single-sign-on", SITE, args=linked, data=REASON),
    Route("api:reset-second-factor", post=SITE, args=enrolled, data=REASON),
    Route("api:end-single-sign-on", post=SITE, args=linked, data=REASON),
]
