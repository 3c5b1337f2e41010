"""What a campaign's history leaves in doubt, for the pages, the API and the report alike."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models.instants import to_microseconds
from accounts.models.users import Role
from analysis.acceptance import Assessment
from analysis.reservations import Reservation
from campaigns import access
from campaigns.models import Campaign
from campaigns.representation import representation_reservations
from campaigns.results import result_of
from campaigns.reversals import known_reversals, reversals_known_from
from campaigns.reversals.checkpoints import replay_of
from campaigns.sign_offs import SignOffs, rests_on_unconfirmed_time
from plans.decision import Outcome
from plans.figures import number

MAX_REVERSALS_STATED = 3


def stated_reservations(campaign: Campaign) -> tuple[Reservation, ...]:
    """In the active language, the gravest first."""
    if campaign.status in access.DRAFT:
        return ()
    result = result_of(campaign)
    return (
        *_of_reversals(campaign),
        *([Reservation.of(result.placeholder_date)] if result.placeholder_date else []),
        *representation_reservations(campaign),
        *SignOffs.of(campaign).reservations(),
        *_of_altered_records(campaign, result.assessment.conclusion),
        *_of_changes_after_signing(campaign, result.assessment.conclusion),
        *_of_unconfirmed_time(campaign, result.assessment),
    )


def _of_reversals(campaign: Campaign) -> Iterator[Reservation]:
    if reversals_known_from(campaign) is None:
        message = _(
            "The audit trail cannot be replayed, so it is not known whether a decision was "
            "reversed. Check the trail."
        )
        yield Reservation("reversals_unknown", message)
        return
    unaccepted = [each for each in known_reversals(campaign) if not each.accepted]
    yield from (each.reservation(campaign.zone) for each in unaccepted[-MAX_REVERSALS_STATED:])
    if (earlier := len(unaccepted) - MAX_REVERSALS_STATED) > 0:
        message = _("Earlier reversals that the other party has not accepted: %(count)s.")
        yield Reservation("reversal_not_accepted", message % {"count": number(earlier)})


def _of_altered_records(campaign: Campaign, conclusion: Outcome) -> Iterator[Reservation]:
    entry = replay_of(campaign).rejected_by_altering
    if entry and conclusion is Outcome.REJECT:
        message = _(
            "The test was undecided until the administration alone changed what was on record "
            "(audit entry %(entry)d). The supplier has not signed off since."
        )
        yield Reservation("rejected_by_correction", message % {"entry": entry})


def _of_changes_after_signing(campaign: Campaign, conclusion: Outcome) -> Iterator[Reservation]:
    """Until both have signed, one party can still change what the other signed off."""
    if campaign.agreed_through is None:
        return
    messages = {
        (Role.ADMINISTRATION, Outcome.ACCEPT): _(
            "After the administration's last sign-off, the supplier alone changed the log before "
            "the agreed date. The administration has not signed off again."
        ),
        (Role.SUPPLIER, Outcome.REJECT): _(
            "After the supplier's last sign-off, the administration alone changed the log before "
            "the agreed date. The supplier has not signed off again."
        ),
    }
    for role, since in replay_of(campaign).changed_since_sign_off.items():
        message = messages.get((Role(role), conclusion))
        if message and since < to_microseconds(campaign.agreed_through):
            yield Reservation("changed_after_sign_off", message)


def _of_unconfirmed_time(campaign: Campaign, assessment: Assessment) -> Iterator[Reservation]:
    if rests_on_unconfirmed_time(campaign, assessment):
        message = _(
            "The Accept rests on time that the two parties have not both signed off. A failure "
            "that is yet to be reported could undo it."
        )
        yield Reservation("unconfirmed_time", message)
