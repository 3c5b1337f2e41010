"""`reltest serve`: the web application and its background worker."""

import argparse
import sys

from plans.text import InputError
from reltest_site.serving.listener import LOOPBACK, add_port_option, listen


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_port_option(parser)
    parser.add_argument(
        "--host", default=LOOPBACK, metavar="H", help=f"default: {LOOPBACK}, this machine only"
    )
    parser.add_argument(
        "--no-worker", action="store_true", help="leave background work to `reltest worker`"
    )


def run(options: argparse.Namespace) -> int:
    with listen(options.port, options.host) as listener:
        from reltest_site.serving.web import serve
        from reltest_site.startup import open_database

        _check_signing_settings()
        open_database()
        _prepare_reports()
        _offer_first_account()
        serve(listener, with_worker=not options.no_worker)
    return 0


def _offer_first_account() -> None:
    from accounts.services.first_run import first_run_link

    if link := first_run_link():
        print(f"Create the first account: {link}", flush=True)


def _check_signing_settings() -> None:
    """A mistake in them stops the start, while whoever made it is there to mend it."""
    from reltest_site.home import home_folder
    from reports.keys import Keyring
    from reports.readiness import usable_key

    keyring = Keyring.of_installation(home_folder())
    usable_key(keyring)
    if keyring.timestamp_url:
        from reports.timestamping import TimestampService

        TimestampService(keyring.timestamp_url)


def _prepare_reports() -> None:
    """A certificate expires unattended, and logging must go on, so this only warns."""
    from reltest_site.home import home_folder
    from reports.keys import Keyring, check_in_force
    from reports.pango import require_pango

    try:
        check_in_force(Keyring.of_installation(home_folder()).signing_key())
        require_pango()
    except InputError as error:
        print(f"reltest: no report can be issued yet: {error}", file=sys.stderr)
