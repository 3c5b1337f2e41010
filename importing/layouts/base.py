"""What every layout provides, beside its rules for columns."""

from abc import abstractmethod
from typing import NamedTuple

from importing.columns.layout import LayoutRules
from importing.layouts.records.mapped_table import MappedTable


class Description(NamedTuple):
    """For the upload page, which also offers any `header` as a blank file."""

    label: str
    header: str = ""
    example: str = ""  # made up
    hint: str = ""


class TableLayout(LayoutRules):
    # Whether the sound rows of a faulty table can be checked against the other tables' rows.
    rows_stand_alone = False

    @abstractmethod
    def describe(self) -> Description:
        """In the reader's language."""

    @abstractmethod
    def read(self, table: MappedTable) -> None:
        """Add the table's rows to `table.records`."""
