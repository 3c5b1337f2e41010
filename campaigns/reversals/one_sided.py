"""Changes that one party made alone in its own favour, and whether a verdict may rest on them.

They are the administration's alterations of records, and whatever either party does to time that
the other has signed off. Each is reduced to an amount of test time and some failures, so that the
verdict without them can be estimated from the result alone.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypedDict

import numpy as np

from accounts.models.users import Role
from analysis.accumulation import time_at
from analysis.evaluation import counted_failures
from analysis.history import History
from analysis.judging import Judging
from analysis.log import Integers
from analysis.requirement import Requirement
from analysis.result import Evaluation
from plans.decision import Outcome, decide
from plans.plan import TOLERANCE


class OneSidedChange(TypedDict):
    role: str
    sequence: int
    at: float  # like `since`, in seconds
    since: float
    time: float  # by which the party gained, at most, from then on
    failures: dict[str, list[int]]  # by requirement, the ids of those that it made count
    conditions: list[str]  # the keys of those whose figures it changed, whichever way
    alters_trials: bool
    outdates_sign_off: bool  # The other party's last one is of other hours than the log now has.


class LogState(NamedTuple):
    judging: Judging
    failure_ids: Integers  # by row of the log

    @property
    def history(self) -> History:
        return self.judging.history

    def figures(self, requirement: Requirement) -> tuple[float | None, ...]:
        kind = requirement.definition
        found = kind.signed_figures(kind.judge(requirement.criterion, requirement, self.judging))
        return tuple(figure and float(f"{figure:.9g}") for figure in found)

    def times_by_id(self, consequences: Sequence[str] = ()) -> dict[int, tuple[float, float]]:
        """The instant and T_k of each failure that counts."""
        history = self.history
        counted = counted_failures(history, consequences)
        ids = self.failure_ids[history.rows[counted]].tolist()
        pairs = zip(history.at[counted].tolist(), history.times[counted].tolist(), strict=True)
        return dict(zip(ids, pairs, strict=True))


def time_gained(
    before: LogState, after: LogState, role: str, until: float, first_changed: float
) -> tuple[float, float]:
    """The most by which the party gained at a failure or at `until`, and from when on."""
    sign = 1 if role == Role.SUPPLIER else -1
    old, new = before.times_by_id(), after.times_by_id()
    gains = [(at, time - old[pk][1]) for pk, (at, time) in new.items() if pk in old and at <= until]
    ends = np.array([min(first_changed, until), until])
    old_times, new_times = (time_at(state.history.spans, ends)[0] for state in (before, after))
    gains += zip(ends.tolist(), (new_times - old_times).tolist(), strict=True)
    since, most, noise = -math.inf, 0.0, TOLERANCE * float(old_times[-1])
    for at, gain in sorted(gains):
        if sign * gain > noise:
            most = max(most, sign * gain)
        elif not most:
            since = at
    return most, since


def failures_gained(
    before: LogState,
    after: LogState,
    consequences: Mapping[str, Sequence[str]],
    signed_through: float,
) -> dict[str, list[int]]:
    """By requirement, those that now count and did not: logged ones, or new ones in signed time."""
    logged, found = set(before.failure_ids.tolist()), {}
    for key, names in consequences.items():
        old, new = before.times_by_id(names), after.times_by_id(names)
        gained = (pk for pk in new if pk not in old)
        if ids := [pk for pk in gained if pk in logged or new[pk][0] <= signed_through]:
            found[key] = ids
    return found


def outcome_without(
    changes: Sequence[OneSidedChange], key: str, evaluation: Evaluation, failure_ids: Integers
) -> Outcome:
    """Each change's time is taken back all at once where it begins, so this errs towards doubt."""
    dropped = {pk for change in changes for pk in change["failures"].get(key, ())}
    lines = [line for line in evaluation.breakdown if failure_ids[line.row] not in dropped]
    at = np.array([*(line.at for line in lines), evaluation.as_of])
    times = np.array([*(line.time for line in lines), evaluation.total_time])
    for change in changes:
        sign = -1 if change["role"] == Role.SUPPLIER else 1
        times[at > change["since"]] += sign * change["time"]
    # The time that is taken off can leave a failure with less than the one before it.
    times = np.minimum.accumulate(times[::-1])[::-1].clip(0)
    has_ended = evaluation.item_end and evaluation.item_end.ended_at is not None
    ended_at = times[-1] if has_ended else None
    return decide(evaluation.plan, times[:-1].tolist(), times[-1], ended_at=ended_at).outcome
