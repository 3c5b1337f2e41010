"""`reltest worker`: the background worker alone, beside `reltest serve --no-worker`."""

import argparse

from reltest_site.serving.supervisor import end_with_server, treat_ctrl_break_as_sigterm
from reltest_site.startup import database_errors_explained, open_database, start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--check",
        action="store_true",
        help="start nothing, but say whether a worker is running; exit with status 1 if none is",
    )
    parser.add_argument("--server", type=int, help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> int:
    if options.check:
        return _check()
    if options.server:
        end_with_server(options.server)
    treat_ctrl_break_as_sigterm()
    open_database()
    from reltest_site.serving.worker import work

    work()
    return 0


def _check() -> int:
    from reltest_site.serving.pulse import WorkerState, worker_state

    start_django()
    with database_errors_explained("the database cannot be opened"):
        state = worker_state()
    print(state.value)
    return 0 if state is WorkerState.ALIVE else 1
