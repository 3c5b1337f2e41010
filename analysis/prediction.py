"""Verification by prediction (T/N 45-01, 3.2 and 4.2)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from analysis.rules import Rules, current_rules
from plans.checks import LARGEST_AMOUNT, require_amount
from plans.decision import Outcome
from plans.text import InputError, gettext_noop
from plans.text import gettext as _

MINUTES_PER_YEAR = 8760 * 60

# What a prediction must state, in the order of the report.
STATEMENTS = {
    "functions_covered": gettext_noop("Functions covered"),
    "functions_excluded": gettext_noop("Functions excluded, with reasons"),
    "failure_definitions": gettext_noop("Failure definitions"),
    "quality_programme": gettext_noop("Quality programme"),
    "environmental_conditions": gettext_noop("Environmental conditions"),
    "operating_conditions": gettext_noop("Operating conditions"),
    "maintenance_actions": gettext_noop("Maintenance actions"),
    "preventive_maintenance": gettext_noop("Preventive maintenance"),
    "corrective_resources": gettext_noop("Resources for corrective maintenance"),
    "maintenance_support": gettext_noop("Maintenance support"),
    "models": gettext_noop("Models"),
    "data_sources": gettext_noop("Data sources"),
}
_OTHER_NEEDS = {
    "value": gettext_noop("Predicted value"),
    "files": gettext_noop("Supporting files"),
    "agreement": gettext_noop("The administration's agreement to the data sources"),
}
RATE_UNITS = {
    "per_year": gettext_noop("failures per year"),
    "per_hour": gettext_noop("failures per hour"),
    "fit": gettext_noop("FIT"),
}
UNAVAILABILITY_UNITS = {
    "minutes_per_year": gettext_noop("minutes per year"),
    "fraction": gettext_noop("of the time"),
}
_ALWAYS_DOWN = {"minutes_per_year": MINUTES_PER_YEAR, "fraction": 1}


class Predicted(StrEnum):
    GLOBAL_FAILURE_RATE = "global_failure_rate"
    FUNCTIONAL_FAILURE_RATE = "functional_failure_rate"
    COMPLETE_UNAVAILABILITY = "complete_unavailability"
    PARTIAL_UNAVAILABILITY = "partial_unavailability"

    @property
    def units(self) -> Mapping[str, str]:
        return RATE_UNITS if self.endswith("rate") else UNAVAILABILITY_UNITS


@dataclass(frozen=True)
class PredictionTarget:
    """The predicted value may be at most `limit`."""

    characteristic: Predicted
    limit: float
    unit: str

    def __post_init__(self) -> None:
        if self.unit not in self.characteristic.units:
            message = _("The unit of this characteristic is one of: %(units)s.")
            names = ", ".join(self.characteristic.units)
            raise InputError(message % {"units": names}, field="unit")
        require_amount(self.limit, "limit")
        self.check_value(self.limit, "limit")

    @property
    def unit_name(self) -> str:
        return _(self.characteristic.units[self.unit])

    def check_value(self, value: float, field: str = "value") -> None:
        most = _ALWAYS_DOWN.get(self.unit, LARGEST_AMOUNT)
        if not 0 <= value <= most:
            message = _("The value must lie between 0 and %(most)g.")
            raise InputError(message % {"most": most}, field=field)


@dataclass(frozen=True)
class SupportingFile:
    name: str
    sha256: str


@dataclass(frozen=True)
class Prediction:
    """A supplier's submission for the requirement with the key `requirement`, in its unit."""

    requirement: str
    value: float | None = None
    statements: dict[str, str] = field(default_factory=dict)
    files: tuple[SupportingFile, ...] = ()
    sources_agreed: bool = False
    relies_on: tuple[str, ...] = ()  # keys of the mean-duration requirements that it assumes


@dataclass(frozen=True)
class PredictionResult:
    outcome: Outcome
    prediction: Prediction | None
    missing: tuple[str, ...]  # keys of STATEMENTS, "value", "files" or "agreement"
    assumptions: tuple[str, ...]  # titles of the mean-duration tests relied on
    failed_assumptions: tuple[str, ...]
    open_assumptions: tuple[str, ...]

    @property
    def missing_labels(self) -> list[str]:
        return [_((STATEMENTS | _OTHER_NEEDS)[key]) for key in self.missing]

    @property
    def statements(self) -> list[tuple[str, str]]:
        """(label, text) for every required statement; the text is empty where it is missing."""
        stated = self.prediction.statements if self.prediction else {}
        return [(_(label), stated.get(key, "")) for key, label in STATEMENTS.items()]


def judge_prediction(
    target: PredictionTarget,
    prediction: Prediction | None,
    duration_tests: Mapping[str, tuple[str, Outcome]],
    *,
    rules: Rules | None = None,
) -> PredictionResult:
    """Judge a prediction. A value over the limit fails; one within it needs a complete record.

    Parameters
    ----------
    target : PredictionTarget
    prediction : Prediction or None
        The supplier's submission, if there is one.
    duration_tests : mapping
        The title and outcome of each mean-duration requirement, by its key.
    rules : Rules, optional
        The version of the rules to judge by. The default is today's.

    Returns
    -------
    PredictionResult
        The outcome, what the record still lacks, and the state of the tests that it relies on.

    References
    ----------
    T/N 45-01, 3.2 and 4.2.

    Examples
    --------
    This made-up value is within the limit, but nothing supports it yet.

    >>> target = PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year")
    >>> result = judge_prediction(target, Prediction("1", 1.9), {})
    >>> print(result.outcome, result.missing[-2:])
    continue ('files', 'agreement')
    """
    rules = rules or current_rules()
    record = prediction or Prediction("")
    present = {
        "value": record.value is not None,
        **{key: bool(record.statements.get(key, "").strip()) for key in STATEMENTS},
        "files": bool(record.files),
        "agreement": record.sources_agreed,
    }
    missing = tuple(key for key, is_present in present.items() if not is_present)
    outcome = Outcome.CONTINUE if missing else Outcome.ACCEPT
    if record.value is not None and record.value > target.limit * (1 + rules.limit_tolerance):
        outcome = Outcome.REJECT
    assumed = [duration_tests[key] for key in record.relies_on if key in duration_tests]
    return PredictionResult(
        outcome=outcome,
        prediction=prediction,
        missing=missing,
        assumptions=tuple(title for title, _was in assumed),
        failed_assumptions=tuple(title for title, was in assumed if was is Outcome.REJECT),
        open_assumptions=tuple(title for title, was in assumed if was is Outcome.CONTINUE),
    )
