"""How much the readers take. Past a limit they refuse at once."""

from plans.text import InputError
from plans.text import gettext as _

MEGABYTE = 1_000_000
MAX_BYTES = 200 * MEGABYTE  # all files of one import together
MAX_UNPACKED_BYTES = 800 * MEGABYTE  # one workbook
MAX_WORKBOOK_MEMORY = 2000 * MEGABYTE
MAX_ROWS = 2_000_000  # all files of one import together
MAX_CELLS = 30_000_000  # one file
MAX_FILES = 200
MAX_FAILURES = 1_000_000
MAX_NAME = 200  # characters in the name of an item
MAX_QUANTITY = 1_000_000_000
MAX_AMOUNT = 1e15


def check_bytes(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            _("%(name)s: over the limit of %(limit)d MB for one import. Split the data.")
            % {"name": name, "limit": MAX_BYTES // MEGABYTE}
        )


def check_extent(name: str, rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            _("%(name)s: over the limit of %(limit)s rows for one import. Split the data.")
            % {"name": name, "limit": f"{MAX_ROWS:,}"}
        )
    if cells > MAX_CELLS:
        raise InputError(
            _("%(name)s: over the limit of %(limit)s cells. Leave out columns, or split the data.")
            % {"name": name, "limit": f"{MAX_CELLS:,}"}
        )
