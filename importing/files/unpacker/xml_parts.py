"""Searching a sheet's XML. Parsing it a second time would take longer than reading its values."""

import html
import re
import zipfile
from collections.abc import Iterator

_CHUNK_BYTES = 1 << 20
_ATTRIBUTE = re.compile(rb"""([\w:.-]++)\s*=\s*(?:"([^"]*+)"|'([^']*+)')""")


def chunks(book: zipfile.ZipFile, name: str, row_end: bytes) -> Iterator[bytes]:
    """The part in pieces that hold whole rows."""
    pending: list[bytes] = []
    with book.open(name) as part:
        while block := part.read(_CHUNK_BYTES):
            rows, end, rest = block.rpartition(row_end)
            if end:
                yield b"".join([*pending, rows, end])
                pending.clear()
            pending.append(rest)
    yield b"".join(pending)


def attributes(tag: bytes) -> dict[bytes, bytes]:
    return {name: double or single for name, double, single in _ATTRIBUTE.findall(tag)}


def decoded(text: bytes) -> str:
    return html.unescape(text.decode(errors="replace"))
