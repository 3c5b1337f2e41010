"""The roles that each layout has, and a table with its columns in those roles."""

from dataclasses import dataclass, field

from importing.content import Candidate
from importing.options import CLOCK_OF, Event, Layout, Role
from importing.tables import Table


def _when(*roles: Role) -> tuple[Role, ...]:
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
_LOG = (Role.ITEM, Role.ZONE, Role.UNIT, Role.EVENT, Role.COUNT, Role.FAILED, *DETAILS, *GROUNDS)
_USAGE = (Role.AMOUNT, Role.DURATION, Role.START_READING, Role.END_READING)
_SERVICE = (*_LOG, *_when(Role.START, Role.END, Role.FAILED_AT, Role.DOWN_TO), Role.QUANTITY)

ROLES: dict[Layout, tuple[Role, ...]] = {
    Layout.PERIODS: (*_SERVICE, *_USAGE, Role.RELEVANT, Role.CENSORED),
    Layout.READINGS: (*_LOG, *_when(Role.AT, Role.FAILED_AT), Role.READING, Role.QUANTITY),
    Layout.FAILURES: (*_LOG, *_when(Role.AT, Role.DOWN_TO)),
    Layout.RUNNING_TIME: (*_LOG, Role.TIME, Role.QUANTITY, Role.CENSORED),
    Layout.EVENTS: (*_LOG, *_when(Role.AT), Role.QUANTITY),
    Layout.DOWNTIME: (*_SERVICE, *_when(Role.DOWN_FROM), Role.DURATION),
    Layout.ITEMS: (Role.ITEM, Role.QUANTITY, Role.DESCRIPTION),
    Layout.IGNORE: (),
}
NEEDED: dict[Layout, tuple[Role, ...]] = {
    Layout.PERIODS: (Role.ITEM, Role.START),
    Layout.READINGS: (Role.ITEM, Role.AT, Role.READING),
    Layout.FAILURES: (Role.ITEM, Role.AT),
    Layout.RUNNING_TIME: (Role.ITEM, Role.TIME),
    Layout.EVENTS: (Role.ITEM, Role.AT, Role.EVENT),
    Layout.DOWNTIME: (Role.ITEM, Role.DOWN_FROM),
    Layout.ITEMS: (Role.ITEM,),
    Layout.IGNORE: (),
}


@dataclass(eq=False)
class Mapped:
    table: Table
    layout: Layout | None  # None: not recognised
    columns: dict[Role, Candidate] = field(default_factory=dict)
    lists_failures: bool = False  # each row is a failure, whatever else it holds
    measure_in_doubt: bool = False  # `Hours` beside a date need not be a meter
    has_dates: bool = False
    events: dict[str, Event] = field(default_factory=dict)  # filled in as they are read
