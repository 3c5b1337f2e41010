"""What a layout says about a table's columns. `importing.layouts` has one for each layout."""

from abc import ABC, abstractmethod
from enum import IntEnum

from importing.columns.clues import Clues
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank, RoleMatch
from importing.options import Event, Layout, Role
from importing.values.event_words import EventContext, known_event

Chosen = dict[Role, RoleMatch]


class Fit(IntEnum):
    """How well a table fits a layout. The best fit wins; between equals, the first in Layout."""

    NONE = 0
    LAST_RESORT = 1
    POSSIBLE = 2  # it has the columns, though other layouts have them too
    LIKELY = 3  # and its other columns point this way
    CLEAR = 4  # a header or an event word is typical of the layout
    STRONG = 5  # it has two such columns that belong together
    UNIQUE = 6  # it has a column that no other layout has
    NAMED = 7  # the user, or a header that is the role's own name, says so
    SPECIFIC = 8  # it is a special case of a table that fits another layout so well


class LayoutRules(ABC):
    """The mapper calls these methods in the order in which they stand."""

    name: Layout
    roles: tuple[Role, ...]
    required: tuple[Role, ...]
    event_context = EventContext()

    @abstractmethod
    def fit(self, clues: Clues) -> Fit:
        """Must leave `clues` as they are."""

    def assign_roles(self, clues: Clues, mapping: ColumnMapping) -> None:
        """Give the general roles in `clues.found` the names that they have in this layout."""
        return

    def holds_events(self, match: RoleMatch, words: set[str]) -> bool:
        """Whether a column called Status or Type, with these words, holds events."""
        if {Event.FAILURE, Event.RESET} & set(map(known_event, words)):
            return True
        return match.rank == Rank.LIKELY or bool((match.profile.column.cells == "").mean() > 0.25)

    def marks_failures(self, failure_type: ColumnProfile) -> bool:
        """Whether text under `Fault` marks its rows as failures, where no other column does."""
        return bool((failure_type.column.cells == "").any())

    def complete(self, mapping: ColumnMapping) -> tuple[Role, ...]:
        """Supply what the table may leave unsaid. Returns further roles that it needs."""
        return ()

    def confirm(self, clues: Clues, mapping: ColumnMapping, chosen: Chosen) -> None:
        """Ask where taking this layout unbidden could invent failures, or lose them."""
        return


def has_failure_columns(chosen: Chosen) -> bool:
    marks = {Role.EVENT, Role.FAILED, Role.FAILED_AT, Role.CLASS, Role.FAILURE_TYPE}
    return not marks.isdisjoint(chosen)
