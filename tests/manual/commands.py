"""Writes docs/commands.md from the argument parsers: `python -m tests.manual.commands`.

argparse's own help is laid out differently by each Python, so this reads the parsers instead.
"""

import argparse
import re
import textwrap
from pathlib import Path

from reltest_site import cli

PAGE = Path(__file__).parents[2] / "docs" / "commands.md"
INTRODUCTION = """\
# Command reference

This page lists every `reltest` command with its options. It is made from the program itself, by
`make manual`, so do not edit it by hand. `reltest COMMAND --help` prints the same facts, and
`reltest --version` prints the version. The [glossary](glossary.md) explains the terms.

A command exits with status 0 when it has done its work, 1 when a check fails, and 2 when it cannot
use its input. Django's own commands work too, and `reltest help` lists them.
"""


def reference():
    rows = [
        f"| [`reltest {name}`](#reltest-{name}) | {_sentence(summary)} |"
        for name, (_module, summary) in cli.COMMANDS.items()
    ]
    blocks = [INTRODUCTION.strip(), "\n".join(["| Command | What it does |", "|---|---|", *rows])]
    for name in cli.COMMANDS:
        blocks += _command(cli.parser_for(name), f"reltest {name}", "##")
    return "\n\n".join(blocks) + "\n"


def _command(parser, name, level, summary=None):
    yield f"{level} {name}"
    for text in filter(None, (parser.description or summary, parser.epilog)):
        yield textwrap.fill(_sentence(text), 100, break_on_hyphens=False)
    branches = [one for one in parser._actions if isinstance(one, argparse._SubParsersAction)]
    rows = [
        f"| `{_spelling(action)}` | {_meaning(action)} |"
        for action in parser._actions
        if action not in branches and action.dest != "help" and action.help != argparse.SUPPRESS
    ]
    if rows:
        yield "\n".join(["| Argument or option | Meaning |", "|---|---|", *rows])
    for branch in branches:
        summaries = {choice.dest: choice.help for choice in branch._choices_actions}
        for word, inner in branch.choices.items():
            yield from _command(inner, f"{name} {word}", "###", summaries.get(word))


def _spelling(action):
    choices = action.choices and "{" + ",".join(map(str, action.choices)) + "}"
    value = action.metavar or choices or action.dest.upper()
    value = " ".join(value) if isinstance(value, tuple) else value
    value = {0: "", "?": f"[{value}]", "+": f"{value}...", "*": f"[{value}...]"}.get(
        action.nargs, value
    )
    return f"{', '.join(action.option_strings)} {value}".strip().replace("|", r"\|")


def _meaning(action):
    text = _sentence((action.help or "") % vars(action)).replace("|", r"\|")
    return f"{text} Required.".strip() if action.required and action.option_strings else text


def _sentence(text):
    text = " ".join(text.split()).replace("*", r"\*")
    if re.match(r"[a-z]+\b", text):
        text = text[0].upper() + text[1:]
    return text if not text or text.endswith((".", "…")) else f"{text}."


if __name__ == "__main__":
    cli.prepare_environment()
    PAGE.write_text(reference(), encoding="utf-8")
