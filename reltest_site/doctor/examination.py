"""Running the checks, so that none can stop another or keep the operator waiting."""

import threading
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial

from django.db import connections

from accounts.oidc.provider import PREFIX as SINGLE_SIGN_ON
from plans.text import InputError
from reltest_site.console import explanation
from reltest_site.doctor.findings import Finding, Status, fault, skipped
from reltest_site.doctor.wrong_settings import set_aside_wrong_settings
from reltest_site.startup import database_errors_explained, start_django

# Longer than each service's own time-out, whose message says more.
PATIENCE_SECONDS = 45


@dataclass(frozen=True)
class Check:
    name: str
    look: Callable[[], Finding]
    variables: Collection[str] = ()  # It is skipped if one of them is wrong,
    needs_tables: bool = False  # or if it reads a database that is not in order.


def examine(mail_to: str | None = None) -> Iterator[tuple[str, Finding]]:
    """Each check's name and finding, as it comes."""
    errors = set_aside_wrong_settings()
    start_django()
    found: dict[str, Finding] = {}
    for check in _checks(errors.values(), mail_to):
        if wrong := [name.rstrip("_") for name in check.variables if name in errors]:
            finding = skipped(f"Correct {' and '.join(wrong)} first.")
        elif check.needs_tables and found["database"].status is not Status.OK:
            finding = skipped("This needs the database and its tables.")
        else:
            finding = in_limited_time(check.look)
        found[check.name] = finding
        yield check.name, finding


def _checks(errors: Collection[str], mail_to: str | None) -> list[Check]:
    from reltest_site.doctor import address, installation, reporting, services

    return [
        Check("settings", partial(installation.check_settings, errors)),
        Check("folder", installation.check_folder),
        Check("database", installation.check_tables, ["DATABASE_URL"]),
        Check("worker", installation.check_worker, needs_tables=True),
        Check("address", address.check_address, ["RELTEST_URL", "RELTEST_TRUSTED_PROXY"]),
        Check("key", reporting.check_key),
        Check("time-stamp", reporting.check_time_stamps),
        Check("fonts", reporting.check_fonts),
        Check("mail", partial(services.check_mail, mail_to), ["EMAIL_URL"]),
        Check("mail-queue", services.check_mail_queue, needs_tables=True),
        Check("sign-on", services.check_single_sign_on, [SINGLE_SIGN_ON]),
        Check("accounts", services.check_accounts, [SINGLE_SIGN_ON], needs_tables=True),
    ]


def in_limited_time(look: Callable[[], Finding]) -> Finding:
    found: list[Finding] = []
    thread = threading.Thread(target=lambda: found.append(_finding_of(look)), daemon=True)
    thread.start()
    thread.join(PATIENCE_SECONDS)
    if found:
        return found[0]
    return fault(
        f"There was no answer within {PATIENCE_SECONDS} seconds. See whether the server or the "
        "disk concerned has stopped, or a firewall drops the connection."
    )


def _finding_of(look: Callable[[], Finding]) -> Finding:
    try:
        with database_errors_explained("the database cannot be read"):
            return look()
    except InputError as error:
        return fault(str(error))
    except OSError as error:
        return fault(f"{explanation(error)}.")
    except Exception as error:  # Only its kind is shown: a library's words may quote a password.
        return fault(f"The check ended with an unexpected error ({type(error).__name__}).")
    finally:
        connections.close_all()
