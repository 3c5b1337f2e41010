"""What a log shows with no plan: T*, the MTBF, the trend, the months and the availability."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from analysis.availability import Availability
from analysis.diagnosis import Diagnosis, Pareto
from analysis.estimate import Estimate
from analysis.instants import to_iso
from analysis.log import Floats, Integers
from analysis.months import Month
from analysis.result_document import diagnosis_to_json, estimate_to_json, validity_to_json
from analysis.validity import Validity
from plans.text import Notice

VERSION = 1
_OF_A_PLAN = (
    "plan",
    "decision",
    "decision_if_approved",
    "decision_without_exclusions",
    "needed",
    "outlook",
    "accepts_at",
    "item_end",
)


class CountedFailure(NamedTuple):
    """One line of the breakdown of T* (IEC 605-7, 3.3)."""

    k: int
    row: int  # in Log.failures
    item: str
    at: float
    interval: float  # the time of all items since the failure before
    time: float  # T_k


class Totals:
    """What follows from the fields that `LogFigures` and `Evaluation` share."""

    dated: bool
    time_zone: str
    total_time: float
    acceleration: float
    breakdown: tuple[CountedFailure, ...]
    estimated_rows: frozenset[int]

    @property
    def real_time(self) -> float:
        """What the items really ran. `total_time` is this, times the acceleration factor."""
        return self.total_time / self.acceleration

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

    def _iso(self, instant: float | None) -> str | None:
        return to_iso(instant, self.time_zone) if self.dated else None


@dataclass(frozen=True)
class LogFigures(Totals):
    """The fields of an `Evaluation` that need no plan, under the same names."""

    unit: str
    dated: bool
    time_zone: str
    as_of: float | None
    consequences: tuple[str, ...]
    items: int
    units: int
    units_run: int
    total_time: float
    acceleration: float
    breakdown: tuple[CountedFailure, ...]
    proposed_failures: int
    excluded_failures: int
    validity_all_data: Validity
    estimate_all_data: Estimate
    diagnosis_all_data: Diagnosis
    warnings: tuple[Notice, ...]
    broken_rules: tuple[Notice, ...]
    estimated_rows: frozenset[int]
    months: tuple[Month, ...]
    availability: Availability | None  # None without dates, or a unit of time
    failure_types: Pareto | None
    item_times: Floats = field(compare=False)
    item_failures: Integers = field(compare=False)
    running_rate: float = 0.0  # what the open periods add for each step of the clock

    def to_json(self) -> dict[str, Any]:
        """The keys of `Evaluation.to_json`, with null for all that takes a plan."""
        shared = shared_to_json(self)
        twins = {name: shared[f"{name}_all_data"] for name in ("validity", "estimate", "diagnosis")}
        return {"version": VERSION, **dict.fromkeys(_OF_A_PLAN), **twins, **shared}


def shared_to_json(figures: Any) -> dict[str, Any]:
    """Of a `LogFigures` or an `Evaluation`."""
    iso = figures._iso
    return {
        "unit": figures.unit,
        "as_of": iso(figures.as_of),
        "consequences": list(figures.consequences),
        "items": figures.items,
        "units": figures.units,
        "units_run": figures.units_run,
        "total_time": figures.total_time,
        "acceleration": figures.acceleration,
        "real_time": figures.real_time,
        "relevant_failures": figures.relevant_failures,
        "proposed_failures": figures.proposed_failures,
        "excluded_failures": figures.excluded_failures,
        "validity_all_data": validity_to_json(figures.validity_all_data),
        "estimate_all_data": estimate_to_json(figures.estimate_all_data),
        "diagnosis_all_data": diagnosis_to_json(figures.diagnosis_all_data),
        "availability": figures.availability and figures.availability.to_json(),
        "months": [month.to_json() for month in figures.months],
        "breakdown": [
            {
                "k": line.k,
                "row": line.row,
                "item": line.item,
                "at": iso(line.at),
                "interval": line.interval,
                "time": line.time,
                **({"estimated": True} if line.row in figures.estimated_rows else {}),
            }
            for line in figures.breakdown
        ],
        "time_since_last_failure": figures.time_since_last_failure,
        "warnings": [str(warning) for warning in figures.warnings],
        "warning_codes": [warning.code for warning in figures.warnings],
    }
