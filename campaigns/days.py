"""Days in words, as a headline gives them."""

from datetime import tzinfo

from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from analysis.instants import to_datetime
from analysis.outlook import DAY

DAYS_WITHOUT_YEAR = 180


def day_in_words(instant: float, zone: tzinfo, now: float | None = None) -> str:
    """24 February 2027; without the year if it comes within half a year of `now`."""
    local = to_datetime(instant).astimezone(zone)
    first = pgettext("the first day of a month", "1")
    values = {"day": first if local.day == 1 else local.day, "month": MONTHS[local.month]}
    if now is not None and 0 <= instant - now <= DAYS_WITHOUT_YEAR * DAY:
        return _("%(day)s %(month)s") % values
    return _("%(day)s %(month)s %(year)s") % (values | {"year": local.year})
