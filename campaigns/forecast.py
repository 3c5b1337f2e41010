"""When an undecided field test would pass, and what that date rests on."""

from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from analysis import Evaluation
from analysis.instants import to_datetime
from analysis.pace import FEWEST_DAYS, Basis, Pace
from campaigns.days import day_in_words
from campaigns.models import AuditEntry, Campaign
from campaigns.services.periods import ITEMS_STOPPED
from plans.acceleration import both_times
from plans.decision import Needed

_TIME_LOGGED = ("period logged", "reading logged", "entries logged", "files imported")


@dataclass(frozen=True)
class Forecast:
    lead: str
    grounds: str
    at: float | None = None
    pace: Pace | None = None  # only with a date, and if the pace can be expected to last

    @property
    def passes_at(self) -> datetime | None:
        return None if self.at is None else to_datetime(round(self.at))

    @property
    def is_estimate(self) -> bool:
        return self.pace is not None and self.pace.basis is Basis.RECENT_USE


def forecast_of(campaign: Campaign, evaluation: Evaluation, needed: Needed) -> Forecast:
    """Of a campaign that runs, and a requirement that is undecided."""
    pace = evaluation.pace or Pace(Basis.NO_TIME, 0.0)
    basis = pace.basis
    if basis in (Basis.RECENT_USE, Basis.TOO_SHORT) and _was_stopped(campaign, evaluation):
        basis = Basis.IDLE
    if basis not in (Basis.RUNNING, Basis.RECENT_USE):
        return _without_pace(campaign, basis, pace)
    at = pace.instant_earning(needed.time_to_accept)
    if evaluation.item_end:  # Items leave the test one by one, so the pace does not last.
        at, basis = evaluation.accepts_at, Basis.RUNNING
    if at is None:
        return Forecast(_("No date can be given yet."), _why_no_date(evaluation))
    values = {"pace": both_times(pace.per_day, evaluation.unit, evaluation.acceleration, 3)}
    if basis is Basis.RUNNING:
        grounds = _("The items now running add %(pace)s a day.")
    else:
        grounds = _(
            "The date is an estimate: it assumes that use goes on at %(pace)s a day, as in the "
            "log from %(start)s to %(end)s."
        )
        values["start"] = day_in_words(pace.logged_from or 0.0, campaign.zone)
        values["end"] = day_in_words(pace.logged_through or 0.0, campaign.zone)
    values["date"] = day_in_words(at, campaign.zone, pace.as_of)
    if at < pace.as_of:
        grounds = _(
            "At %(pace)s a day, as in the log up to %(end)s, the items may have run that much "
            "since. Bring the time and the failures up to date."
        )
        return Forecast(_("The latest logs may settle it."), grounds % values)
    lead = _("Passes about %(date)s if nothing fails.") % values
    lasting = None if evaluation.item_end else pace
    return Forecast(lead, grounds % values, at, lasting)


def _without_pace(campaign: Campaign, basis: Basis, pace: Pace) -> Forecast:
    if basis is Basis.NO_TIME:
        return Forecast(
            _("No test time is logged yet."), _("A date appears here once the items have run.")
        )
    if basis is Basis.IDLE:
        return Forecast(_("Nothing is running."), _("A date appears here once items run again."))
    if basis is Basis.TOO_SHORT:
        grounds = _("A date appears here once the log covers %(days)d days of use.")
        return Forecast(_("No date can be given yet."), grounds % {"days": FEWEST_DAYS})
    since = {"date": day_in_words(pace.logged_through or 0.0, campaign.zone)}
    return Forecast(
        _("No time is logged after %(date)s.") % since,
        _("That is too long ago to estimate a date. If the items still run, log their time."),
    )


def _why_no_date(evaluation: Evaluation) -> str:
    if not (end := evaluation.item_end):
        return _("The items add too little time a day ever to reach it.")
    message = ngettext(
        "The test ends when %(count)s unit has run %(time)s.",
        "The test ends when each of %(count)s units has run %(time)s.",
        end.planned_items,
    )
    return message % {
        "count": end.planned_items,
        "time": both_times(end.time_per_item, evaluation.unit, evaluation.acceleration),
    }


def _was_stopped(campaign: Campaign, evaluation: Evaluation) -> bool:
    """In the log, a fleet that was switched off looks like one whose next entries are to come."""
    if evaluation.accepts_at:
        return False
    entries = AuditEntry.objects.filter(
        campaign=campaign, action__in=(ITEMS_STOPPED, *_TIME_LOGGED)
    )
    return entries.values_list("action", flat=True).last() == ITEMS_STOPPED
