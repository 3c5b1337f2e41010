"""The one frozen result that pages, API, command line and report display."""

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, NamedTuple

import numpy as np

from analysis.crossing import DatedDecision
from analysis.diagnosis import Diagnosis, Pareto
from analysis.estimate import Estimate
from analysis.instants import to_iso
from analysis.log import Floats, Integers
from analysis.months import Month
from analysis.outlook import Outlook
from analysis.pace import Pace
from analysis.per_item import ItemEnd
from analysis.result_document import (
    decision_to_json,
    diagnosis_to_json,
    estimate_to_json,
    item_end_to_json,
    needed_to_json,
    outlook_to_json,
    validity_to_json,
)
from analysis.validity import Validity
from plans.decision import Needed
from plans.plan import Plan
from plans.text import Notice

VERSION = 1


class CountedFailure(NamedTuple):
    """One line of the breakdown of T* (IEC 605-7, 3.3)."""

    k: int
    row: int  # in Log.failures
    item: str
    at: float
    interval: float  # the time of all items since the failure before
    time: float  # T_k


@dataclass(frozen=True)
class Evaluation:
    """A log judged by a plan. Amounts are in `unit`; instants are as in the log.

    Totals and `breakdown` cover all data. `validity`, `estimate` and `diagnosis` stop at the
    decision, and their `_all_data` twins are for information.
    """

    plan: Plan
    unit: str
    dated: bool
    time_zone: str
    as_of: float | None
    consequences: tuple[str, ...]  # empty for a global failure rate
    items: int
    units: int  # items, with each batch at its size
    total_time: float
    breakdown: tuple[CountedFailure, ...]
    proposed_failures: int  # relevant ones whose exclusion awaits approval
    excluded_failures: int
    decision: DatedDecision
    decision_if_approved: DatedDecision
    decision_without_exclusions: DatedDecision
    needed: Needed | None  # None once decided, like `outlook`
    outlook: Outlook | None
    accepts_at: float | None  # when the open periods alone would accept
    item_end: ItemEnd | None
    validity: Validity
    validity_all_data: Validity
    estimate: Estimate
    estimate_all_data: Estimate
    diagnosis: Diagnosis
    diagnosis_all_data: Diagnosis
    warnings: tuple[Notice, ...]
    broken_rules: tuple[Notice, ...] = ()  # in a log that was stored before they were tightened
    estimated_rows: frozenset[int] = frozenset()  # of the counted failures that have no date
    units_run: int = 0  # those of `units` that earned time or failed: the n of a report
    # For each of the log's items, its share of `total_time` and of `breakdown`.
    item_times: Floats = field(default_factory=lambda: np.empty(0), compare=False)
    item_failures: Integers = field(default_factory=lambda: np.empty(0, np.int64), compare=False)
    # For the overview. They cover all data, and stay out of the JSON, which reports embed.
    months: tuple[Month, ...] = ()
    failure_types: Pareto | None = None
    pace: Pace | None = None  # None once decided, and without dates

    @property
    def estimated_failures(self) -> int:
        return len(self.estimated_rows)

    @property
    def relevant_failures(self) -> int:
        return len(self.breakdown)

    @property
    def failure_times(self) -> tuple[float, ...]:
        """T_k of every relevant failure."""
        return tuple(failure.time for failure in self.breakdown)

    @property
    def time_since_last_failure(self) -> float:
        return self.total_time - (self.breakdown[-1].time if self.breakdown else 0.0)

    def to_json(self) -> dict[str, Any]:
        """Strict JSON, with instants in ISO 8601. Only `warnings` depends on the language."""
        iso = self._iso
        return {
            "version": VERSION,
            "plan": self.plan.name,
            "unit": self.unit,
            "as_of": iso(self.as_of),
            "consequences": list(self.consequences),
            "items": self.items,
            "units": self.units,
            "units_run": self.units_run,
            "total_time": self.total_time,
            "relevant_failures": self.relevant_failures,
            "proposed_failures": self.proposed_failures,
            "excluded_failures": self.excluded_failures,
            "decision": decision_to_json(self.decision, iso),
            "decision_if_approved": decision_to_json(self.decision_if_approved, iso),
            "decision_without_exclusions": decision_to_json(self.decision_without_exclusions, iso),
            "needed": self.needed and needed_to_json(self.needed),
            "outlook": self.outlook and outlook_to_json(self.outlook, iso),
            "accepts_at": iso(self.accepts_at),
            "item_end": self.item_end and item_end_to_json(self.item_end, iso),
            "validity": validity_to_json(self.validity),
            "validity_all_data": validity_to_json(self.validity_all_data),
            "estimate": estimate_to_json(self.estimate),
            "estimate_all_data": estimate_to_json(self.estimate_all_data),
            "diagnosis": diagnosis_to_json(self.diagnosis),
            "diagnosis_all_data": diagnosis_to_json(self.diagnosis_all_data),
            "breakdown": [
                {
                    "k": line.k,
                    "row": line.row,
                    "item": line.item,
                    "at": iso(line.at),
                    "interval": line.interval,
                    "time": line.time,
                    **({"estimated": True} if line.row in self.estimated_rows else {}),
                }
                for line in self.breakdown
            ],
            "time_since_last_failure": self.time_since_last_failure,
            "warnings": [str(warning) for warning in self.warnings],
            "warning_codes": [warning.code for warning in self.warnings],
        }

    def _iso(self, instant: float | None) -> str | None:
        return to_iso(instant, self.time_zone) if self.dated else None


def plain(value: Any) -> Any:
    """Dataclasses, tuples and enumerations as the objects, lists and strings of JSON.

    The keys follow the attributes' names, so no stored format may rely on them.
    """
    if is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, dict):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [plain(entry) for entry in value]
    return str(value) if isinstance(value, str) else value
