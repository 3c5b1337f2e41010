"""What a campaign's history leaves in doubt, for the pages, the API and the report alike."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models.users import Role
from analysis import Evaluation
from analysis.acceptance import Assessment, Finding, conclusion_of
from analysis.requirement import SIMULATED_KINDS
from analysis.reservations import Reservation
from campaigns import access
from campaigns.models import Campaign
from campaigns.models.base import other_party
from campaigns.representation import representation_reservations
from campaigns.results import Result, result_of
from campaigns.reversals import known_reversals, reversals_known_from
from campaigns.reversals.checkpoints import replay_of
from campaigns.reversals.one_sided import OneSidedChange, outcome_without
from campaigns.sign_offs import SignOffs, rests_on_unconfirmed_time
from campaigns.statements.position import SupplierPosition
from plans.decision import Outcome
from plans.figures import first_few, number

MAX_REVERSALS_STATED = 3
MAX_ENTRIES_NAMED = 5
_BEST_FOR_SUPPLIER_LAST = [Outcome.REJECT, Outcome.CONTINUE, Outcome.ACCEPT]


def stated_reservations(campaign: Campaign) -> tuple[Reservation, ...]:
    """In the active language, the gravest first."""
    if campaign.status in access.DRAFT:
        return ()
    result, sign_offs = result_of(campaign), SignOffs.of(campaign)
    return (
        *_of_reversals(campaign),
        *([Reservation.of(result.placeholder_date)] if result.placeholder_date else []),
        *representation_reservations(campaign),
        *sign_offs.reservations(),
        *_of_one_sided_changes(sign_offs, result),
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


def _of_one_sided_changes(sign_offs: SignOffs, result: Result) -> Iterator[Reservation]:
    campaign, findings = sign_offs.campaign, result.assessment.findings
    messages = {
        Role.SUPPLIER: _(
            "The verdict may rest on time that the supplier alone added where the administration "
            "had signed off (audit entries: %(entries)s). The administration has not signed that "
            "off."
        ),
        Role.ADMINISTRATION: _(
            "The verdict may rest on changes that the administration alone made to the record "
            "(audit entries: %(entries)s). The supplier has neither signed them off nor "
            "countersigned."
        ),
    }
    for role, message in messages.items():
        if not (changes := _unconfirmed_changes(sign_offs, result, role)):
            continue
        without = conclusion_of(_verdict_without(changes, each, result) for each in findings)
        was, now = map(_BEST_FOR_SUPPLIER_LAST.index, (without, result.assessment.conclusion))
        if role == Role.SUPPLIER:
            is_in_doubt = now > was
        else:
            is_in_doubt = now < was and not SupplierPosition.of(campaign).countersignature
        if is_in_doubt:
            entries = first_few([str(each["sequence"]) for each in changes], MAX_ENTRIES_NAMED)
            yield Reservation("one_sided_changes", message % {"entries": entries})


def _unconfirmed_changes(sign_offs: SignOffs, result: Result, role: str) -> list[OneSidedChange]:
    """A later sign-off confirms them if it reaches the decision, or the end of the log."""
    campaign, last = sign_offs.campaign, sign_offs.positions[other_party(role)].confirmed
    ends = (each.decision.at or result.as_of.timestamp() for each in result.assessment.evaluations)
    end = max(ends, default=0)
    confirmed_in = last.created_in if last and last.through.timestamp() >= end else 0
    # A reversal is a reservation, or is accepted, in its own right.
    replay = replay_of(campaign)
    reversing = {each["sequence"] for each in replay.reversals}
    own = (each for each in replay.one_sided if each["role"] == role)
    return [c for c in own if c["sequence"] > confirmed_in and c["sequence"] not in reversing]


def _verdict_without(changes: list[OneSidedChange], finding: Finding, result: Result) -> Outcome:
    if isinstance(finding.result, Evaluation):
        key = finding.requirement.key
        return outcome_without(changes, key, finding.result, result.failure_ids)
    is_altered = finding.kind in SIMULATED_KINDS and any(each["alters_trials"] for each in changes)
    return Outcome.CONTINUE if is_altered and finding.verdict is Outcome.REJECT else finding.verdict


def _of_unconfirmed_time(campaign: Campaign, assessment: Assessment) -> Iterator[Reservation]:
    if rests_on_unconfirmed_time(campaign, assessment):
        message = _(
            "The Accept rests on time that the two parties have not both signed off. A failure "
            "that is yet to be reported could undo it."
        )
        yield Reservation("unconfirmed_time", message)
