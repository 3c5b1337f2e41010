"""Following a campaign's decisions along its trail, judging only where one could have changed."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

from accounts.models.chain import NO_HASH
from accounts.models.users import Role
from analysis import requirement as analysed
from analysis.acceptance import assess
from analysis.case import Case
from analysis.evaluation import decision_of
from analysis.history import accumulate
from analysis.log import Log
from campaigns.audit.rows import stored_value
from campaigns.models import Campaign, Requirement
from campaigns.models.base import other_party
from campaigns.results.evidence import judged_evidence
from campaigns.results.log_arrays import MICROSECONDS, read_log
from campaigns.reversals.actions import Action, read_stretch
from campaigns.reversals.past import PastTables
from plans.decision import Outcome
from plans.plan import Plan

# By requirement: the outcome, and for field data the instant by which it was reached, in seconds.
Decisions = dict[str, tuple[str, float | None]]
UNDECIDED = (str(Outcome.CONTINUE), None)
# Boundaries are compared with a tolerance, so a change just after a decision may still touch it.
MARGIN_SECONDS = 3600


class FoundReversal(TypedDict):
    requirement: str
    before: str
    after: str
    sequence: int
    at: int
    role: str
    person: str
    action: str
    subject: str
    approved: bool


@dataclass
class Replay:
    """All that the trail has shown up to an entry. Its values are those of JSON."""

    length: int = 0
    head: str = NO_HASH
    decisions: Decisions = field(default_factory=dict)  # as last judged; a reached one still holds
    may_have_rejected: bool = False  # since an undecided field test was last judged
    reversals: list[FoundReversal] = field(default_factory=list)
    # By party: from which instant the other party alone has changed the log since its sign-off.
    changed_since_sign_off: dict[str, float] = field(default_factory=dict)
    # The entry by which the administration alone altered an undecided test into a rejection,
    # unless the supplier has signed off since.
    rejected_by_altering: int | None = None
    is_broken: bool = False  # The trail and the records do not fit together.


def advance(replay: Replay, campaign: Campaign) -> None:
    """Bring it to the head of the trail. Call inside the `consistent_reading` of the campaign."""
    stretch = read_stretch(campaign, replay.length)
    follower = _Follower(replay, PastTables(campaign, stretch))
    for action in stretch.actions:
        _follow_sign_offs(replay, action)
        if action.log_changed_from < math.inf:
            follower.follow_log(action)
        if action.changes_evidence:
            follower.follow_evidence(action)
    replay.length, replay.head = campaign.audit_length, campaign.audit_head


def _follow_sign_offs(replay: Replay, action: Action) -> None:
    other, changed_since = other_party(action.role), replay.changed_since_sign_off
    if action.signs_off:
        changed_since[action.role] = math.inf
        if action.role == Role.SUPPLIER:
            replay.rejected_by_altering = None
    elif other in changed_since and action.role in action.may_help and not action.approves:
        changed_since[other] = min(changed_since[other], action.log_changed_from)


def _is_administrations_alteration(action: Action) -> bool:
    """A supplier's needs approval, or only ends a period, and so cannot bring an acceptance."""
    return action.role == Role.ADMINISTRATION and action.only_alters_records


class _Follower:
    def __init__(self, replay: Replay, tables: PastTables) -> None:
        self._replay, self._tables = replay, tables

    @cached_property
    def _requirements(self) -> list[analysed.Requirement]:
        rows = Requirement.objects.filter(campaign=self._tables.campaign)
        return [row.for_analysis() for row in rows]

    @cached_property
    def _plans(self) -> dict[str, tuple[Plan, tuple[str, ...]]]:
        return {
            each.key: (each.criterion, each.consequences)
            for each in self._requirements
            if isinstance(each.criterion, Plan)
        }

    def follow_log(self, action: Action) -> None:
        replay = self._replay
        if all(self._leaves_alone(action, key) for key in self._plans):
            return
        # Since it was last judged, time or earlier actions may have decided an undecided test.
        if any(self._outcome(key) == Outcome.CONTINUE for key in self._plans):
            replay.decisions |= self._judge_log(action, action.sequence)
        replay.may_have_rejected = Role.ADMINISTRATION in action.may_help
        is_decided = any(self._outcome(key) != Outcome.CONTINUE for key in self._plans)
        if is_decided or _is_administrations_alteration(action):
            self._note(action, self._judge_log(action, action.sequence + 1))
            replay.may_have_rejected = False

    def follow_evidence(self, action: Action) -> None:
        if others := tuple(each for each in self._requirements if each.key not in self._plans):
            self._tables.entry = action.sequence + 1
            case = Case(Log([]), others, **judged_evidence(self._tables, others))
            findings = assess(case).findings
            self._note(action, {f.requirement.key: (str(f.verdict), None) for f in findings})

    def _outcome(self, key: str) -> str:
        return self._replay.decisions.get(key, UNDECIDED)[0]

    def _leaves_alone(self, action: Action, key: str) -> bool:
        """Whether the action cannot have undone a decision, nor brought an unnoticed rejection."""
        if self._plans[key][0].ends_per_item:  # There, more time or a later item can undo one.
            return False
        outcome, reached_at = self._replay.decisions.get(key, UNDECIDED)
        if outcome == Outcome.CONTINUE:
            return action.may_help == {Role.SUPPLIER} and not self._replay.may_have_rejected
        winner = Role.SUPPLIER if outcome == Outcome.ACCEPT else Role.ADMINISTRATION
        since = -math.inf if action.may_reach_back else action.log_changed_from / MICROSECONDS
        is_later = reached_at is not None and since > reached_at + MARGIN_SECONDS
        return is_later or action.may_help == {winner}

    def _judge_log(self, action: Action, before_entry: int) -> Decisions:
        tables = self._tables
        tables.entry = before_entry
        closed_at = tables.closed_at
        as_of = (stored_value(action.at) if closed_at is None else closed_at) / MICROSECONDS
        history = accumulate(read_log(tables.campaign, as_of, tables)[0])
        decisions = {key: decision_of(history, *plan) for key, plan in self._plans.items()}
        return {key: (str(each.outcome), each.at) for key, each in decisions.items()}

    def _note(self, action: Action, after: Decisions) -> None:
        for key, (outcome, _at) in after.items():
            if (self._outcome(key), outcome) == (Outcome.CONTINUE, Outcome.REJECT):
                if _is_administrations_alteration(action):
                    self._replay.rejected_by_altering = action.sequence
            elif self._outcome(key) not in (Outcome.CONTINUE, outcome):
                found = FoundReversal(
                    requirement=key,
                    before=self._outcome(key),
                    after=outcome,
                    sequence=action.sequence,
                    at=stored_value(action.at),
                    role=action.role,
                    person=action.person,
                    action=action.name,
                    subject=action.subject,
                    approved=action.approves,
                )
                self._replay.reversals.append(found)
        self._replay.decisions |= after
