"""Names of files to read. Windows's shells leave `*`, `?` and `~` for the program to expand."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from plans.figures import first_few
from plans.text import InputError

MAX_NAMED = 5
OFFICE_LOCK = "~$"  # Excel keeps ~$log.xlsx beside log.xlsx while that is open.


def matching_files(names: Iterable[Path]) -> list[Path]:
    return [path for name in names for path in _matches(name)]


def matching_file(name: Path | str) -> Path:
    """For an argument that takes one file."""
    found = _matches(Path(name))
    if len(found) > 1:
        listed = first_few(found, MAX_NAMED)
        raise InputError(f"{name} matches {len(found)} files ({listed}). Name one of them.")
    return found[0]


def _matches(name: Path) -> list[Path]:
    """A real name is never a pattern, and a bracket is always itself."""
    if os.path.lexists(name):
        return [name]
    text = os.path.expanduser(name)
    if os.path.lexists(text) or not {"*", "?"} & set(text):
        return [Path(text)]
    found = map(Path, sorted(glob.glob(text.replace("[", "[[]"))))
    if files := [
        path for path in found if path.is_file() and not path.name.startswith(OFFICE_LOCK)
    ]:
        return files
    raise InputError(f"no file matches {name}.")
