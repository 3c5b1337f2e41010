"""What the replay of the trail leaves in doubt."""

from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext as _

from accounts.models.users import Role
from analysis import Evaluation
from analysis.acceptance import Finding
from analysis.kinds.base import Evidence
from analysis.kinds.condition import ConditionResult
from analysis.reservations import Reservation
from campaigns.models import Campaign
from campaigns.models.base import other_party
from campaigns.results import Result
from campaigns.reversals.checkpoints import replay_of
from campaigns.reversals.listing import favoured_party, known_reversals, reversals_known_from
from campaigns.reversals.one_sided import OneSidedChange, outcome_without
from campaigns.sign_offs import SignOffs
from campaigns.statements.position import SupplierPosition
from plans.decision import Outcome
from plans.figures import first_few, number

MAX_REVERSALS_STATED = 3
MAX_ENTRIES_NAMED = 5
_BEST_FOR_SUPPLIER_LAST = [Outcome.REJECT, Outcome.CONTINUE, Outcome.ACCEPT]


def replay_reservations(sign_offs: SignOffs, result: Result) -> Iterator[Reservation]:
    yield from _of_reversals(sign_offs.campaign)
    yield from _of_one_sided_changes(sign_offs, result)
    yield from _of_closing(sign_offs, result)
    yield from _of_outdated_sign_offs(sign_offs.campaign)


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
    campaign, assessment = sign_offs.campaign, result.assessment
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
        without = assessment.conclusion_if(partial(_verdict_without, changes, result))
        if not (without and assessment.conclusion):
            return  # Nothing rests on the changes where there are figures alone.
        was, now = map(_BEST_FOR_SUPPLIER_LAST.index, (without, assessment.conclusion))
        has_gained = now > was if role == Role.SUPPLIER else now < was
        if has_gained and not _is_countersigned_for(campaign, role):
            entries = first_few([str(each["sequence"]) for each in changes], MAX_ENTRIES_NAMED)
            yield Reservation("one_sided_changes", message % {"entries": entries})


def _is_countersigned_for(campaign: Campaign, maker: str) -> bool:
    return maker == Role.ADMINISTRATION and bool(SupplierPosition.of(campaign).countersignature)


def _unconfirmed_changes(sign_offs: SignOffs, result: Result, role: str) -> list[OneSidedChange]:
    """A later sign-off confirms them if it reaches the decision, or the end of the log."""
    campaign, last = sign_offs.campaign, sign_offs.positions[other_party(role)].confirmed
    results = [each.result for each in result.assessment.findings]
    decided = [each.decision.at for each in results if isinstance(each, Evaluation)]
    decided += [each.decided_at for each in results if isinstance(each, ConditionResult)]
    end = max((at or result.as_of.timestamp() for at in decided), default=0)
    confirmed_in = last.created_in if last and last.through.timestamp() >= end else 0
    # A reversal is a reservation, or is accepted, in its own right.
    replay = replay_of(campaign)
    gains = (each for each in replay.reversals if favoured_party(Outcome(each["before"])) == role)
    reversing = {each["sequence"] for each in gains}
    own = (each for each in replay.one_sided if each["role"] == role)
    return [c for c in own if c["sequence"] > confirmed_in and c["sequence"] not in reversing]


def _verdict_without(
    changes: list[OneSidedChange], result: Result, finding: Finding
) -> Outcome | None:
    """The changes are all one party's. What cannot be taken back is taken to have served it."""
    key = finding.requirement.key
    if isinstance(finding.result, Evaluation):
        return outcome_without(changes, key, finding.result, result.failure_ids)
    on_trials = finding.requirement.evidence is Evidence.TRIALS
    if any(key in each["conditions"] or (on_trials and each["alters_trials"]) for each in changes):
        wanted = Outcome.ACCEPT if changes[0]["role"] == Role.SUPPLIER else Outcome.REJECT
        return Outcome.CONTINUE if finding.verdict is wanted else finding.verdict
    return finding.verdict


def _of_closing(sign_offs: SignOffs, result: Result) -> Iterator[Reservation]:
    """A condition with no span of its own ends with the campaign, and one party picks that day."""
    campaign, signed = sign_offs.campaign, sign_offs.positions[Role.SUPPLIER].confirmed
    closed_at = campaign.logs_complete_through
    if closed_at is None or (signed and signed.through >= closed_at):
        return
    message = _(
        "“%(title)s” was rejected as it stood on the closing date, which the administration chose. "
        "The supplier has neither signed the log off through that date nor countersigned."
    )
    for finding in result.assessment.findings:
        by_closing = isinstance(finding.result, ConditionResult) and not finding.result.decided_at
        if by_closing and finding.verdict is Outcome.REJECT:
            if _is_countersigned_for(campaign, Role.ADMINISTRATION):
                return
            text = message % {"title": finding.title}
            yield Reservation("rejected_by_closing", text, finding.requirement.key)


def _of_outdated_sign_offs(campaign: Campaign) -> Iterator[Reservation]:
    """Whether or not it moves the verdict, since page one says that the log is agreed."""
    if campaign.agreed_through is None:
        return
    messages = {
        Role.SUPPLIER: _(
            "The administration signed off less test time than the log now holds: the supplier "
            "alone has added to it since."
        ),
        Role.ADMINISTRATION: _(
            "The supplier signed off more test time than the log now holds: the administration "
            "alone has cut it since."
        ),
    }
    makers = {each["role"] for each in replay_of(campaign).one_sided if each["outdates_sign_off"]}
    for role, message in messages.items():
        if role in makers and not _is_countersigned_for(campaign, role):
            yield Reservation("sign_off_outdated", message)
