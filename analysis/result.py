"""The one frozen result that pages, API, command line and report display."""

from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any

import numpy as np

from analysis.availability import Availability
from analysis.crossing import DatedDecision
from analysis.diagnosis import Diagnosis, Pareto
from analysis.estimate import Estimate
from analysis.log import Floats, Integers
from analysis.log_figures import VERSION, CountedFailure, Totals, shared_to_json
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

__all__ = ["VERSION", "CountedFailure", "Evaluation", "plain"]


@dataclass(frozen=True)
class Evaluation(Totals):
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
    acceleration: float = 1.0  # which `total_time`, and all that follows from it, includes
    months: tuple[Month, ...] = ()
    availability: Availability | None = None  # None without dates, or a unit of time
    # For the overview. They stay out of the JSON, which reports embed.
    failure_types: Pareto | None = None
    pace: Pace | None = None  # None once decided, and without dates
    running_rate: float = 0.0  # what the open periods add for each step of the clock

    def to_json(self) -> dict[str, Any]:
        """Strict JSON, with instants in ISO 8601. Only `warnings` depends on the language."""
        iso = self._iso
        return {
            "version": VERSION,
            "plan": self.plan.name,
            "decision": decision_to_json(self.decision, iso),
            "decision_if_approved": decision_to_json(self.decision_if_approved, iso),
            "decision_without_exclusions": decision_to_json(self.decision_without_exclusions, iso),
            "needed": self.needed and needed_to_json(self.needed),
            "outlook": self.outlook and outlook_to_json(self.outlook, iso),
            "accepts_at": iso(self.accepts_at),
            "item_end": self.item_end and item_end_to_json(self.item_end, iso),
            "validity": validity_to_json(self.validity),
            "estimate": estimate_to_json(self.estimate),
            "diagnosis": diagnosis_to_json(self.diagnosis),
            **shared_to_json(self),
        }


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
