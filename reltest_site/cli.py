"""The `reltest` command. It imports only the subcommand that was asked for, to start quickly."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from plans.text import InputError
from reltest_site import console

# name: (module in reltest_site.commands, summary)
COMMANDS = {
    "demo": ("demo", "load made-up campaigns into a separate place and serve them"),
    "serve": ("serve", "run the web application and its background worker"),
    "worker": ("worker", "run the background worker alone"),
    "doctor": ("doctor", "check the installation, and say what to change"),
    "plan": ("plan", "recommend, list, show or design a test plan"),
    "evaluate": ("evaluate", "judge log files against a plan, with no database"),
    "verify": ("verify", "check a signed report, with no database or network"),
    "import": ("import_logs", "add log files to a campaign"),
    "account": ("account", "create the first account, reset a password, lift a lock-out"),
    "audit": ("audit", "check the audit trails against the records"),
    "key": ("key", "show or rotate the key that signs reports"),
    "backup": ("backup", "write the whole installation to one file"),
    "restore": ("restore", "fill an empty installation from a backup"),
}
BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    prepare_environment()
    console.prepare_streams()
    try:
        return _dispatch(words)
    except InputError as error:
        print(f"reltest: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        if console.is_closed_pipe(error):
            # Keeps Python from complaining again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        print(f"reltest: {console.explanation(error)}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def prepare_environment() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reltest_site.settings")
    # Our matrices are small: on a busy machine, BLAS threads only wait for one another.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _dispatch(words: list[str]) -> int:
    if not words or words[0] in ("-h", "--help"):
        print(_overview())
        return 0
    if words[0] == "--version":
        from importlib.metadata import version

        print(f"reltest {version('reltest')}")
        return 0
    if words[0] not in COMMANDS:
        return _run_django(words)
    return _module(words[0]).run(parser_for(words[0]).parse_args(words[1:]))


def parser_for(name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"reltest {name}", description=COMMANDS[name][1])
    _module(name).add_arguments(parser)
    return parser


def _module(name: str) -> ModuleType:
    return import_module(f"reltest_site.commands.{COMMANDS[name][0]}")


def _run_django(words: list[str]) -> int:
    from django.core.management import execute_from_command_line, get_commands

    from reltest_site.startup import require_utf8, start_django

    start_django()
    if words[0] != "help" and words[0] not in get_commands():
        raise InputError(f"there is no command {words[0]!r}. See `reltest --help`.")
    if words[0] == "migrate" and not {"-h", "--help"} & set(words):
        require_utf8()
    execute_from_command_line(["reltest", *words])
    return 0


def _overview() -> str:
    rows = "\n".join(f"  {name:<10}{summary}" for name, (_, summary) in COMMANDS.items())
    return (
        "usage: reltest COMMAND [OPTIONS]\n\n"
        "Reliability compliance campaigns, from the test log to a signed verdict.\n\n"
        f"{rows}\n\n"
        "`reltest COMMAND --help` gives a command's options.\n"
        "Django's commands work too: `reltest help` lists them."
    )
