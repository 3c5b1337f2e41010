"""Time zones by name, alike on every system.

A disk that ignores case opens europe/paris too, so only the list of zones tells how one is spelled.
"""

from functools import cache
from zoneinfo import ZoneInfo, available_timezones


def listed_spelling(name: str) -> str | None:
    """The name as the time zone database spells it, or None if it lists no such zone.

    Examples
    --------
    >>> listed_spelling("america/new york")
    'America/New_York'
    """
    # Windows also takes a backslash and a final dot, and some Linux systems a folder named posix.
    plain = name.strip().rstrip(".").lower().replace(" ", "_").replace("\\", "/")
    return _spellings().get(plain.removeprefix("posix/"))


def named_zone(name: str) -> ZoneInfo:
    """The zone of a stored name, which may be spelled as the system that stored it allowed.

    Examples
    --------
    >>> named_zone("europe/paris").key
    'Europe/Paris'
    """
    return ZoneInfo(listed_spelling(name) or name)


@cache
def _spellings() -> dict[str, str]:
    # "localtime" is another zone on each machine.
    return {name.lower(): name for name in available_timezones() - {"localtime"}}
