"""What a trial must satisfy, when it is recorded and when it is corrected."""

from django.db.models import Sum
from django.utils.translation import gettext as _

from campaigns.models import Campaign, ScheduleDraw, Trial
from plans.text import InputError

MAX_SCHEDULED = 10_000


def scheduled_count(campaign: Campaign) -> int:
    return ScheduleDraw.objects.filter(campaign=campaign).aggregate(all=Sum("count"))["all"] or 0


def check_number(number: int, scheduled: int) -> None:
    if not 1 <= number <= scheduled:
        message = _("Trial %(number)d is not in the schedule, which holds %(count)d.")
        raise InputError(message % {"number": number, "count": scheduled}, field="number")


def check_trial(campaign: Campaign, trial: Trial) -> None:
    check_number(trial.number, scheduled_count(campaign))
    trial.for_analysis()  # which refuses values out of range
