"""What a campaign's history leaves in doubt, for the pages, the API and the report alike."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.acceptance import Assessment
from analysis.reservations import Reservation
from campaigns import access
from campaigns.models import Campaign
from campaigns.representation import representation_reservations
from campaigns.results import Result, result_of
from campaigns.reversals.reservations import replay_reservations
from campaigns.sign_offs import SignOffs, rests_on_unconfirmed_time


def stated_reservations(
    campaign: Campaign, result: Result | None = None
) -> tuple[Reservation, ...]:
    """In the active language, the gravest first. Give the `result` that they stand beside."""
    if campaign.status in access.DRAFT:
        return ()
    result, sign_offs = result or result_of(campaign), SignOffs.of(campaign)
    return (
        *replay_reservations(sign_offs, result),
        *([Reservation.of(result.placeholder_date)] if result.placeholder_date else []),
        *representation_reservations(campaign),
        *sign_offs.reservations(),
        *_of_unconfirmed_time(campaign, result.assessment),
    )


def _of_unconfirmed_time(campaign: Campaign, assessment: Assessment) -> Iterator[Reservation]:
    if rests_on_unconfirmed_time(campaign, assessment):
        message = _(
            "The Accept rests on time that the two parties have not both signed off. A failure "
            "that is yet to be reported could undo it."
        )
        yield Reservation("unconfirmed_time", message)
