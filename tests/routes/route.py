"""The form of a row in the table of routes."""

from collections.abc import Callable
from dataclasses import dataclass, field

# Callers. The outsider is a competing supplier. The site administrator is a colleague of the
# campaign's administration, but no member of it.
NOBODY = frozenset()
ANONYMOUS = frozenset({"anonymous"})
OUTSIDER = frozenset({"outsider"})
SITE = frozenset({"site administrator"})
ADMINISTRATION = frozenset({"administration"})
SUPPLIER = frozenset({"supplier"})
AUDITOR = frozenset({"auditor"})

PARTIES = ADMINISTRATION | SUPPLIER
MEMBERS = PARTIES | AUDITOR
MAY_CREATE_CAMPAIGNS = ADMINISTRATION | SITE
SIGNED_IN = MEMBERS | OUTSIDER | SITE
PUBLIC = SIGNED_IN | ANONYMOUS


@dataclass(frozen=True)
class Route:
    """Who may use each method of a route. `args`, `data` and `query` may be functions of a World.

    A route can have several rows, each complete: for several kinds of record, say.
    """

    name: str
    get: frozenset = NOBODY
    post: frozenset = NOBODY
    put: frozenset = NOBODY
    patch: frozenset = NOBODY
    delete: frozenset = NOBODY
    args: list | Callable = field(default_factory=list)  # those after the campaign's id
    data: dict | list | Callable = field(default_factory=dict)  # a body that is accepted
    query: dict | Callable = field(default_factory=dict)
    status: str = "running"  # of the campaign
    mail: bool = False  # whether mail is set up
    provider: bool = False  # whether single sign-on is set up
    writes: bool = True  # whether an allowed POST, PUT, PATCH or DELETE changes the database


def form(name, who, **details):
    """A page whose form the same callers may see and send."""
    return Route(name, who, post=who, **details)


def pk(record):
    """The `args` of a route that names one of the World's records."""
    return lambda world: [getattr(world, record).pk]


def kind_and_pk(record):
    return lambda world: [getattr(world, record).kind(), getattr(world, record).pk]
