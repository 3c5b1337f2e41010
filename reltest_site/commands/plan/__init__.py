"""`reltest plan`: recommend, list, show or design a test plan. It needs no database.

Each module registers its subcommands, and imports the mathematics only when one of them runs.
"""

import argparse

from reltest_site.commands.plan import (
    catalogue,
    contract,
    demonstrate,
    recommend,
    sequential,
    simulation,
    terminated,
)

MODULES = (recommend, catalogue, demonstrate, terminated, sequential, contract, simulation)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    subparsers = parser.add_subparsers(required=True, metavar="KIND")
    for module in MODULES:
        module.register(subparsers)


def run(options: argparse.Namespace) -> int:
    options.action(options)
    return 0
