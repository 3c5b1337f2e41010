"""The backup file: a ZIP archive whose comment ends with the SHA-256 of every byte before it.

manifest.json                 format, date, applied migrations, and each table's columns and size
tables/APP.MODEL/N.jsonl      rows, one JSON array a line, in parts of a few megabytes
files/SHA256                  attachments, reports and other binary values
certificates.pem              every certificate that has signed a report
signing.pem                   the private key, only if it was asked for
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from plans.text import InputError

FORMAT = 1
MANIFEST = "manifest.json"
CERTIFICATES = "certificates.pem"
SIGNING_KEY = "signing.pem"
MARK = b"reltest backup, SHA-256 "
DIGEST_LENGTH = 64


class TableManifest(TypedDict):
    columns: list[str]
    rows: int
    parts: list[str]


class Manifest(TypedDict):
    format: int
    reltest: str
    taken_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, TableManifest]


@contextmanager
def new_archive(path: Path) -> Iterator[ZipFile]:
    """Write a file that only its owner can read, and that appears whole or not at all."""
    _require_replaceable(path)
    try:
        with tempfile.TemporaryDirectory(prefix=".reltest-", dir=path.parent) as folder:
            draft = Path(folder, "backup.part")
            draft.touch(mode=0o600)
            with draft.open("r+b") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
                    archive.comment = MARK + bytes(DIGEST_LENGTH)
                    yield archive
                file.write(_digest(file))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: no backup was written: {error.strerror}.") from error


@contextmanager
def checked_archive(path: Path) -> Iterator[ZipFile]:
    with path.open("rb") as file:
        if not _is_marked(file):
            raise InputError(f"{path}: this is not a reltest backup, or its end is damaged.")
        if _digest(file) != file.read():
            raise InputError(f"{path}: the backup is damaged: it does not match its checksum.")
        try:
            with ZipFile(file) as archive:
                yield archive
        except (BadZipFile, KeyError, json.JSONDecodeError) as error:
            raise InputError(f"{path}: the backup was altered: {error}.") from error


def read_manifest(archive: ZipFile) -> Manifest:
    manifest: Manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise from_later_version(manifest)
    return manifest


def from_later_version(manifest: Manifest) -> InputError:
    return InputError(
        f"the backup comes from a later reltest ({manifest['reltest']}). Install that version."
    )


def _require_replaceable(path: Path) -> None:
    """A slip of the keyboard must not overwrite the database or a key."""
    if not path.exists():
        return
    if path.is_file():
        with path.open("rb") as file:
            if not file.read(1) or _is_marked(file):
                return
    raise InputError(f"{path} exists and is not a reltest backup. Choose another name.")


def _is_marked(file: IO[bytes]) -> bool:
    file.seek(max(0, file.seek(0, os.SEEK_END) - len(MARK) - DIGEST_LENGTH))
    return file.read(len(MARK)) == MARK


def _digest(file: IO[bytes]) -> bytes:
    """Hash all but the digest's own place, and leave the file positioned there."""
    remaining, digest = file.seek(-DIGEST_LENGTH, os.SEEK_END), hashlib.sha256()
    file.seek(0)
    while block := file.read(min(remaining, 2**20)):
        digest.update(block)
        remaining -= len(block)
    return digest.hexdigest().encode()
