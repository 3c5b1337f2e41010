"""Every command's options, as its parser has them."""

import argparse
from importlib import import_module

from reltest_site.cli import COMMANDS
from tests.compatibility.comparing import part


def describe():
    parts = {}
    for name, (module, _summary) in COMMANDS.items():
        parser = argparse.ArgumentParser()
        import_module(f"reltest_site.commands.{module}").add_arguments(parser)
        parts |= _command(f"reltest {name}", parser)
    return parts


def _command(command, parser):
    parts, needs, position = {}, [], 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                parts |= _command(f"{command} {name}", inner)
        elif action.help != argparse.SUPPRESS and action.dest != "help":
            position += not action.option_strings
            names = action.option_strings or [f"argument {position}"]
            parts |= {f"{command} {name}": _argument(action) for name in names}
            needs += names[:1] if action.required else []
    return parts | {command: part(needs=needs)}


def _argument(action):
    counts = {0: ["0"], None: ["1"], "?": ["0", "1"], "+": ["1", "many"], "*": ["0", "1", "many"]}
    offers = [f"values: {count}" for count in counts.get(action.nargs, [action.nargs])]
    offers += [f"choice {choice}" for choice in action.choices or ()]
    if isinstance(action, argparse._AppendAction):
        offers.append("may be repeated")
    if action.default:
        offers.append(f"default {action.default}")
    needs = ["one of the choices"] if action.choices else []
    return part(offers, [*needs, "a whole number"] if action.type is int else needs)
