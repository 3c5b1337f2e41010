"""Reads our compiled catalogue, without Django's own messages."""

import struct
from pathlib import Path

from django.conf import settings


def messages_of(language: str) -> list[tuple[str, ...]]:
    """Each English message that has no context, with its plural if it has one."""
    # gettext's reader drops the English plurals, so the table of originals is read here.
    data = Path(settings.LOCALE_PATHS[0], language, "LC_MESSAGES", "django.mo").read_bytes()
    order = "<" if data.startswith(b"\xde\x12") else ">"
    count, table = struct.unpack_from(f"{order}2I", data, 8)
    places = struct.iter_unpack(f"{order}2I", data[table : table + 8 * count])
    originals = (data[start : start + length].decode() for length, start in places)
    return [tuple(text.split("\0")) for text in originals if text and "\x04" not in text]
