from accounts.models import User
from accounts.services import passwords, site_invitations
from tests.cast import PASSWORD, make_user
from tests.routes.route import (
    ADMINISTRATION,
    ANONYMOUS,
    MEMBERS,
    PARTIES,
    PUBLIC,
    SIGNED_IN,
    SITE,
    SUPPLIER,
    Route,
    form,
    pk,
)
from tests.routes.world import secret_in

NEW_PASSWORD = {"new_password": "seven quiet herons", "repeated": "seven quiet herons"}
NEWCOMER = {"name": "Newcomer", **NEW_PASSWORD}
REASON = {"reason": "Has left"}


def site_administrator():
    return User.objects.get(is_site_administrator=True)


def site_invitation():
    return site_invitations.invite(site_administrator(), "new@example.org", "Lab", "auditor")


def auditor(w):
    return [w.cast.auditor.pk]


def deactivated(w):
    return [make_user("gone", "Lab", "auditor", is_active=False).pk]


def second_administrator(w):
    return [make_user("second", "Lab", "auditor", is_site_administrator=True).pk]


def reset_link(w):
    return [w.cast.auditor.pk, secret_in(passwords.operator_reset_link(w.cast.auditor))]


ROUTES = [
    # Getting in
    form("accounts:sign-in", PUBLIC, data={"username": "rival@example.org", "password": PASSWORD}),
    Route("accounts:sign-out", post=SIGNED_IN, writes=False),
    Route("accounts:first-run", args=["closed-once-there-is-an-account"], data=NEWCOMER),
    form("accounts:forgotten-password", PUBLIC, data={"email": "maker@example.org"}, mail=True),
    form("accounts:reset-password", PUBLIC, args=reset_link, data=NEW_PASSWORD),
    Route(
        "accounts:join",
        PUBLIC,
        post=ANONYMOUS,
        args=lambda w: [secret_in(site_invitation().link)],
        data=NEWCOMER,
    ),
    # One's own account
    Route("accounts:account", SIGNED_IN),
    Route("accounts:language", post=PUBLIC, data={"language": ""}, writes=False),
    form("accounts:change-name", SIGNED_IN, data={"name": "Renamed"}),
    form("accounts:change-password", SIGNED_IN, data={"password": PASSWORD, **NEW_PASSWORD}),
    form("accounts:create-token", SIGNED_IN, data={"name": "T", "days": 1, "password": PASSWORD}),
    form("accounts:revoke-token", SUPPLIER, args=pk("token")),
    # Site administration
    *(
        Route(f"accounts:{name}", SITE)
        for name in ("people", "organisations", "invitations", "events")
    ),
    Route("accounts:person", SITE, args=auditor),
    form("accounts:deactivate", SITE, args=auditor, data=REASON),
    form("accounts:reactivate", SITE, args=deactivated),
    form("accounts:name-administrator", SITE, args=auditor),
    form("accounts:dismiss-administrator", SITE, args=second_administrator),
    form("accounts:lift-lockout", SITE, args=auditor),
    form(
        "accounts:invite",
        SITE,
        data={"email": "new@example.org", "organisation": "Lab", "kind": "auditor"},
    ),
    form("accounts:revoke-invitation", SITE, args=lambda w: [site_invitation().invitation.pk]),
    # A campaign's members
    Route("campaigns:members", MEMBERS),
    form("campaigns:invite", PARTIES, data={"email": "new@example.org", "role": "supplier"}),
    form("campaigns:remove-member", ADMINISTRATION, args=pk("membership"), data=REASON),
    form("campaigns:revoke-invitation", ADMINISTRATION, args=pk("invitation")),
    Route(
        "campaigns:join",
        PUBLIC,
        post=ANONYMOUS,
        args=lambda w: [secret_in(w.issued.link)],
        data=NEWCOMER,
    ),
]
