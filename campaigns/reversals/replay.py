"""Following a campaign's decisions along its trail, judging only where one could have changed."""

import math
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from typing import TypedDict

from accounts.models.chain import NO_HASH
from accounts.models.users import Role
from analysis import requirement as analysed
from analysis.acceptance import assess
from analysis.case import Case
from analysis.judging import Judging
from analysis.kinds.base import Evidence
from analysis.log import Log
from analysis.rules import current_rules
from campaigns.audit.rows import stored_value
from campaigns.models import Campaign, Requirement
from campaigns.models.base import other_party
from campaigns.results.evidence import judged_evidence
from campaigns.results.log_arrays import MICROSECONDS, read_log
from campaigns.reversals.actions import Action, read_stretch
from campaigns.reversals.one_sided import LogState, OneSidedChange, failures_gained, time_gained
from campaigns.reversals.past import PastTables
from campaigns.services.log_rules import EARLIEST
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
    reached_at: float | None  # of the decision that was undone


@dataclass
class Replay:
    """All that the trail has shown up to an entry. Its values are those of JSON."""

    length: int = 0
    head: str = NO_HASH
    decisions: Decisions = field(default_factory=dict)  # as last judged; a reached one still holds
    may_have_rejected: bool = False  # since an undecided field test was last judged
    reversals: list[FoundReversal] = field(default_factory=list)
    signed_through: dict[str, float] = field(default_factory=dict)  # by party, in seconds
    one_sided: list[OneSidedChange] = field(default_factory=list)
    is_broken: bool = False  # The trail and the records do not fit together.


def advance(replay: Replay, campaign: Campaign) -> None:
    """Bring it to the head of the trail. Call inside the `consistent_reading` of the campaign."""
    stretch = read_stretch(campaign, replay.length)
    follower = _Follower(replay, PastTables(campaign, stretch))
    for action in stretch.actions:
        if action.signs_off_through is not None:
            _follow_sign_off(replay, action.role, action.signs_off_through / MICROSECONDS)
        if action.log_changed_from < math.inf:
            follower.follow_log(action)
        if action.changes_evidence:
            follower.follow_evidence(action)
    replay.length, replay.head = campaign.audit_length, campaign.audit_head


def _follow_sign_off(replay: Replay, role: str, through: float) -> None:
    replay.signed_through[role] = through
    replay.one_sided = [c for c in replay.one_sided if c["role"] == role or c["at"] > through]
    for change in replay.one_sided:
        change["outdates_sign_off"] &= change["role"] == role


def _reach(action: Action) -> float:
    """The earliest instant that it may have touched, in seconds."""
    return -math.inf if action.may_reach_back else action.log_changed_from / MICROSECONDS


def _one_sided(action: Action) -> OneSidedChange:
    return OneSidedChange(
        role=action.role,
        sequence=action.sequence,
        at=action.at.timestamp(),
        since=-math.inf,
        time=0.0,
        failures={},
        conditions=[],
        alters_trials=action.alters_trials,
        outdates_sign_off=False,
    )


class _Follower:
    def __init__(self, replay: Replay, tables: PastTables) -> None:
        self._replay, self._tables = replay, tables

    @cached_property
    def _requirements(self) -> list[analysed.Requirement]:
        rows = Requirement.objects.filter(campaign=self._tables.campaign)
        return [row.for_analysis() for row in rows]

    @cached_property
    def _on_log(self) -> dict[str, analysed.Requirement]:
        """Those whose verdict rests on the log."""
        judged = (each for each in self._requirements if each.definition.gives_verdict)
        return {each.key: each for each in judged if each.evidence is Evidence.LOG}

    def follow_log(self, action: Action) -> None:
        replay, is_one_sided = self._replay, self._is_one_sided(action)
        if not is_one_sided and all(self._leaves_alone(action, key) for key in self._on_log):
            return
        state = cache(partial(self._log_state, action))
        # Since it was last judged, time or earlier actions may have decided an undecided test.
        if any(self._outcome(key) == Outcome.CONTINUE for key in self._on_log):
            replay.decisions |= self._judge(state(action.sequence))
        replay.may_have_rejected = Role.ADMINISTRATION in action.may_help
        if any(self._outcome(key) != Outcome.CONTINUE for key in self._on_log):
            self._note(action, self._judge(state(action.sequence + 1)))
            replay.may_have_rejected = False
        if is_one_sided and self._on_log:
            self._measure(action, state(action.sequence), state(action.sequence + 1))

    def follow_evidence(self, action: Action) -> None:
        if others := tuple(
            each for each in self._requirements if each.evidence is not Evidence.LOG
        ):
            self._tables.entry = action.sequence + 1
            case = Case(Log([]), others, **judged_evidence(self._tables, others))
            findings = assess(case).findings
            self._note(action, {f.requirement.key: (str(f.verdict), None) for f in findings})
        if action.alters_trials and action.role == Role.ADMINISTRATION and not action.approves:
            self._replay.one_sided.append(_one_sided(action))

    def _outcome(self, key: str) -> str:
        return self._replay.decisions.get(key, UNDECIDED)[0]

    def _leaves_alone(self, action: Action, key: str) -> bool:
        """Whether the action cannot have undone a decision, nor brought an unnoticed rejection."""
        plan = self._on_log[key].criterion
        # Under any other criterion, more time or a later item can undo one too.
        if not isinstance(plan, Plan) or plan.ends_per_item:
            return False
        outcome, reached_at = self._replay.decisions.get(key, UNDECIDED)
        if outcome == Outcome.CONTINUE:
            return action.may_help == {Role.SUPPLIER} and not self._replay.may_have_rejected
        winner = Role.SUPPLIER if outcome == Outcome.ACCEPT else Role.ADMINISTRATION
        is_later = reached_at is not None and _reach(action) > reached_at + MARGIN_SECONDS
        return is_later or action.may_help == {winner}

    def _signed_by_other(self, action: Action) -> float:
        return self._replay.signed_through.get(other_party(action.role), -math.inf)

    def _is_one_sided(self, action: Action) -> bool:
        if action.approves or action.role not in action.may_help:
            return False
        signed = self._signed_by_other(action)
        in_signed_time = signed > -math.inf and _reach(action) <= signed
        return in_signed_time or (action.alters_log and action.role == Role.ADMINISTRATION)

    def _measure(self, action: Action, before: LogState, after: LogState) -> None:
        change, signed = _one_sided(action), self._signed_by_other(action)
        is_administration = action.role == Role.ADMINISTRATION
        until = change["at"] if is_administration and action.alters_log else signed
        first_changed = max(action.log_changed_from / MICROSECONDS, EARLIEST.timestamp())
        change["time"], change["since"] = time_gained(
            before, after, action.role, until, first_changed
        )
        change["outdates_sign_off"] = bool(change["time"]) and first_changed < signed
        plans = {
            key: each for key, each in self._on_log.items() if isinstance(each.criterion, Plan)
        }
        if is_administration:
            consequences = {key: each.consequences for key, each in plans.items()}
            change["failures"] = failures_gained(before, after, consequences, signed)
        conditions = (each for key, each in self._on_log.items() if key not in plans)
        change["conditions"] = [c.key for c in conditions if before.figures(c) != after.figures(c)]
        if change["time"] or change["failures"] or change["conditions"]:
            self._replay.one_sided.append(change)

    def _log_state(self, action: Action, before_entry: int) -> LogState:
        tables = self._tables
        tables.entry = before_entry
        closed_at = tables.closed_at
        as_of = (stored_value(action.at) if closed_at is None else closed_at) / MICROSECONDS
        log, failure_ids = read_log(tables.campaign, as_of, tables)
        case = Case(log, (), tables.campaign.confidence, running=closed_at is None)
        return LogState(Judging(case, current_rules()), failure_ids)

    def _judge(self, state: LogState) -> Decisions:
        decisions = {
            key: each.definition.decision(each.criterion, each, state.judging)
            for key, each in self._on_log.items()
        }
        return {key: (str(outcome), at) for key, (outcome, at) in decisions.items()}

    def _note(self, action: Action, after: Decisions) -> None:
        for key, (outcome, _at) in after.items():
            if self._outcome(key) not in (Outcome.CONTINUE, outcome):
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
                    reached_at=self._replay.decisions[key][1],
                )
                self._replay.reversals.append(found)
        self._replay.decisions |= after
