"""What the commands share in printing."""

import argparse
import json
import textwrap
from collections.abc import Mapping
from typing import Any

WIDTH = 96


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def print_json(document: Mapping[str, Any]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def warning_lines(warnings: list[str]) -> list[str]:
    return ["", "Please note", *(wrapped("  - ", text) for text in warnings)] if warnings else []


def wrapped(lead: str, text: str) -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
