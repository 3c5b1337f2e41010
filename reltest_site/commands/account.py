"""`reltest account`: what only the server's operator may do with accounts."""

import argparse

from plans.text import InputError
from reltest_site.startup import open_database

ACTIONS = {
    "reset-password": "print a link with which a person chooses a new password",
    "unlock": "lift a lock-out",
    "reset-second-factor": "remove the second factor of a person who has lost it",
    "end-sso": "end single sign-on for an account, and print a link to choose a password",
    "name-administrator": "make a person a site administrator",
    "change-email": "give an account another address",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("first-run", help="print the link that creates the first account")
    for name, summary in ACTIONS.items():
        actions.add_parser(name, help=summary).add_argument("email")
    actions.choices["change-email"].add_argument("new_email")


def run(options: argparse.Namespace) -> int:
    open_database()
    print(_first_run() if options.action == "first-run" else _act(options))
    return 0


def _first_run() -> str:
    from accounts.services.first_run import first_run_link

    if link := first_run_link():
        return f"With the server running, open this link to create the first account:\n{link}"
    raise InputError("the first account exists already. See `reltest account --help`.")


def _act(options: argparse.Namespace) -> str:
    from accounts.models import User
    from accounts.services import passwords, provider_links, rules, second_factors, users

    action, email = options.action, options.email
    user = User.objects.filter(email=rules.checked_email(email)).first()
    if user is None:
        raise InputError(f"no account has the address {email}")
    if action == "reset-second-factor":
        second_factors.reset(users.OPERATOR, user)
        return f"{user.name} can now sign in without a code, and set up another app."
    if action == "end-sso":
        provider_links.unlink(users.OPERATOR, user)
        if not user.is_active:
            return f"{user.name} no longer uses single sign-on. The account stays deactivated."
    if action in ("reset-password", "end-sso"):
        return (
            f"Give this link to {user.name} and to nobody else. It works once, for "
            f"{passwords.RESET_HOURS} hours:\n{passwords.operator_reset_link(user)}"
        )
    if action == "unlock":
        users.lift_lockout(users.OPERATOR, user)
        return f"{user.name} can try to sign in again."
    if action == "change-email":
        users.change_email(user, options.new_email)
        return f"{user.name} now signs in as {user.email}."
    users.name_site_administrator(users.OPERATOR, user)
    return f"{user.name} is now a site administrator."
