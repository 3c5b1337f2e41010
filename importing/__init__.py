"""Reading users' CSV files and workbooks into a log. Free of Django."""

from importing.findings import UnreadableError
from importing.options import ColumnChoice, Event, Layout, Options, Role
from importing.reader import Reading, inspect_logs, read_logs
from importing.tables import Source

__all__ = [
    "ColumnChoice",
    "Event",
    "Layout",
    "Options",
    "Reading",
    "Role",
    "Source",
    "UnreadableError",
    "inspect_logs",
    "read_logs",
]
