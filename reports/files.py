"""Writing a file so that it is either whole or untouched."""

import os
import secrets
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

LOCK_NAME = ".reltest-lock"


def write_whole(path: Path, content: bytes, *, mode: int = 0o666, replace: bool = True) -> None:
    """Write beside `path`, then move into place. Without `replace`, an existing file wins."""
    draft = path.parent / f".reltest-{secrets.token_hex(8)}.part"
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if replace:
            draft.replace(path)
        else:
            _move_unless_taken(draft, path)
    except OSError as error:
        # Name the file that was asked for, not the draft.
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _move_unless_taken(draft: Path, path: Path) -> None:
    """Under a lock, since many disks have no hard links. SQLite's works on every system."""
    try:
        with closing(sqlite3.connect(path.with_name(LOCK_NAME), timeout=60)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            if not path.exists():
                draft.replace(path)
    except sqlite3.Error as error:
        raise OSError(0, f"its folder cannot be locked ({error})") from error
