"""xlsx, xls and ods workbooks."""

import io
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Generator
from contextlib import closing, suppress
from pathlib import Path

from importing import limits
from importing.files.grid import Grid, GridBuilder
from importing.files.memory_watch import limit_memory
from importing.files.sheet import with_markup
from importing.files.unpacker.markup import Markup
from plans.text import InputError
from plans.text import gettext as _

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNPACK = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from unpacker.process import main; main(int(sys.argv[2]))"
)


def is_workbook(data: bytes) -> bool:
    """By content: exports often call a text file .xls."""
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(name: str, data: bytes) -> list[Grid]:
    if data.startswith(_ZIP):
        _check_unpacked_size(name, data)
    grids, rows, cells = [], 0, 0
    with closing(_unpack(data)) as messages:
        for kind, *content in messages:
            if kind == "sheet":
                sheet, hidden, height, width = content
                rows, cells = rows + height, cells + height * width
                limits.check_extent(name, rows, cells)
                builder = GridBuilder(name)
            elif kind == "rows":
                builder.add(*content)
            elif kind == "end":
                positions, columns, numeric = builder.finish()
                grid = Grid(name, sheet, columns, positions, "", numeric, hidden)
                left, markup = content
                grids.append(with_markup(grid, left, Markup(**markup)))
            elif kind == "locked":
                raise InputError(
                    _("%(name)s is protected by a password. Save a copy without it.")
                    % {"name": name}
                )
            else:
                return grids
    raise _damaged(name)


def _damaged(name: str) -> InputError:
    return InputError(
        _(
            "%(name)s cannot be read as a workbook: it is damaged, is another kind of file, or "
            "its sheets are too large. Save the data again as xlsx or CSV."
        )
        % {"name": name}
    )


def _check_unpacked_size(name: str, data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _damaged(name) from error
    if size > limits.MAX_UNPACKED_BYTES:
        raise InputError(
            _("%(name)s unpacks to more than the limit of %(limit)d MB. Save it as CSV.")
            % {"name": name, "limit": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE}
        )


def _unpack(data: bytes) -> Generator[tuple, None, None]:
    folder, memory = str(Path(__file__).parent), str(limits.MAX_WORKBOOK_MEMORY)
    command = [sys.executable, "-P", "-c", _UNPACK, folder, memory]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin
        assert process.stdout
        try:
            limit_memory(process.pid, limits.MAX_WORKBOOK_MEMORY)
            # Each is a way to learn that it has died. Windows has no BrokenPipeError for that.
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                with process.stdin:
                    process.stdin.write(data)
                while True:
                    yield pickle.load(process.stdout)
        finally:
            process.kill()
