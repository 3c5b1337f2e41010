"""The roles that layouts share, and a table with its columns in their roles."""

from dataclasses import dataclass, field

from importing.columns.profile import ColumnProfile
from importing.files.table import Table
from importing.options import CLOCK_OF, Event, Layout, Role
from importing.values.event_words import EventContext


def with_clocks(*roles: Role) -> tuple[Role, ...]:
    return tuple(part for role in roles for part in (role, CLOCK_OF[role]))


DETAILS = (
    Role.CLASS,
    Role.EVIDENCE,
    Role.DESCRIPTION,
    Role.REFERENCE,
    Role.FAILURE_TYPE,
    Role.CONSEQUENCES,
)
GROUNDS = (Role.STRESS, Role.PRIMARY, Role.PRIMARY_AT)
MEASURES = (Role.TIME, Role.READING, Role.AMOUNT, Role.DURATION)
LOG_ROLES = (
    Role.ITEM,
    Role.ZONE,
    Role.UNIT,
    Role.EVENT,
    Role.COUNT,
    Role.FAILED,
    *DETAILS,
    *GROUNDS,
)
SERVICE_ROLES = (
    *LOG_ROLES,
    *with_clocks(Role.START, Role.END, Role.FAILED_AT, Role.DOWN_TO),
    Role.QUANTITY,
)


@dataclass(eq=False)
class ColumnMapping:
    table: Table
    layout: Layout | None  # None: not recognised
    columns: dict[Role, ColumnProfile] = field(default_factory=dict)
    lists_failures: bool = False  # each row is a failure, whatever else it holds
    measure_in_doubt: bool = False  # `Hours` beside a date need not be a meter
    has_dates: bool = False
    event_context: EventContext = field(default_factory=EventContext)
    events: dict[str, Event] = field(default_factory=dict)  # filled in as they are read
