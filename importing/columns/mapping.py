"""The roles that layouts share, and a table with its columns in their roles."""

from dataclasses import dataclass, field, replace

from analysis.log import Flags
from importing.columns.clues import Clues
from importing.columns.profile import ColumnProfile
from importing.files.table import Column, Table
from importing.findings import Place, shortened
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
    Role.ESTIMATED_WITHIN,
)
SERVICE_ROLES = (
    *LOG_ROLES,
    *with_clocks(Role.START, Role.END, Role.FAILED_AT, Role.DOWN_TO),
    Role.QUANTITY,
)


@dataclass(eq=False)
class ColumnMapping:
    clues: Clues
    layout: Layout | None  # None: not recognised
    columns: dict[Role, ColumnProfile] = field(default_factory=dict)
    # Further columns in a role: parts of an item's name, figures that add up, a ticket's states.
    further: dict[ColumnProfile, Role] = field(default_factory=dict)
    stated: bool = False  # the user chose the layout
    lists_failures: bool = False  # each row is a failure, whatever else it holds
    measure_in_doubt: bool = False  # `Hours` beside a date need not be a meter
    has_dates: bool = False
    event_context: EventContext = field(default_factory=EventContext)
    events: dict[str, Event] = field(default_factory=dict)  # filled in as they are read

    def place(self, column: Column, index: int) -> Place:
        """With the row's item."""
        items = self.columns[Role.ITEM].column if Role.ITEM in self.columns else column
        named = items is not column and items.header
        return replace(column.place(index), item=shortened(items.cells[index]) if named else "")

    def without(self, drop: Flags, reason: str) -> "ColumnMapping":
        if not drop.any():
            return self
        table = self.table.without(drop, reason)
        shorter = dict(zip(self.table.columns, table.columns, strict=True))
        profiles = {
            found: replace(found, column=shorter.get(found.column) or found.column.without(drop))
            for found in (*self.clues.found.profiles, *self.columns.values())
        }
        return replace(
            self,
            clues=replace(self.clues, table=table, found=self.clues.found.with_profiles(profiles)),
            columns={role: profiles[found] for role, found in self.columns.items()},
            further={profiles[found]: role for found, role in self.further.items()},
        )

    @property
    def table(self) -> Table:
        return self.clues.table

    @property
    def unnamed(self) -> bool:
        """Whether no column names the items."""
        return Role.ITEM not in self.columns or not self.columns[Role.ITEM].column.header

    def roles_of(self, profile: ColumnProfile) -> tuple[Role, ...]:
        roles = [role for role, chosen in self.columns.items() if chosen is profile]
        return (*roles, *([self.further[profile]] if profile in self.further else []))

    def further_in(self, role: Role) -> list[ColumnProfile]:
        return [profile for profile, its_role in self.further.items() if its_role == role]

    def unused(self) -> list[ColumnProfile]:
        """The columns that hold something, and that neither the reader nor the user has placed."""
        found = self.clues.found
        return [
            p
            for p in found.profiles
            if not self.roles_of(p) and p not in found.ignored and p.sample
        ]
