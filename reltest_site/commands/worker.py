"""`reltest worker`: the background worker alone, beside `reltest serve --no-worker`."""

import argparse
import os
import sys
import threading

from reltest_site.startup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--until-input-ends", action="store_true", help=argparse.SUPPRESS)


def run(options: argparse.Namespace) -> int:
    if options.until_input_ends:
        threading.Thread(target=_end_with_input, daemon=True).start()
    open_database()
    from reltest_site.serving.worker import work

    work()
    return 0


def _end_with_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)
