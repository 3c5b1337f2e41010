"""Which method suits which characteristic (T/N 45-01, clause 3)."""

from dataclasses import dataclass

from analysis.prediction import Predicted
from analysis.requirement import RequirementKind as Kind
from plans.figures import number
from plans.text import gettext as _

# Ours. With fewer, no test tells an MTBF from a third of it at risks of 10 %: see plan 5:3.
FEWEST_EXPECTED_FAILURES = 3.1
_SIMULATED = {
    "detection_probability": Kind.DETECTION,
    "localisation_efficiency": Kind.LOCALISATION,
    "mean_duration": Kind.DURATION,
}


@dataclass(frozen=True)
class Recommendation:
    kind: Kind
    reason: str
    alternative: Kind | None = None


def recommend(characteristic: str, expected_failures: float | None = None) -> Recommendation:
    """Say which method of verification suits a characteristic.

    Parameters
    ----------
    characteristic : str
        A value of `Predicted`, or "detection_probability", "localisation_efficiency" or
        "mean_duration".
    expected_failures : float, optional
        The test time on offer over the specified MTBF, where both are known.

    Returns
    -------
    Recommendation
        The kind of requirement, the reason in words, and any alternative.

    References
    ----------
    T/N 45-01, clause 3. The threshold of about 3 expected failures is ours.

    Examples
    --------
    >>> advice = recommend("global_failure_rate", expected_failures=1.5)
    >>> print(advice.kind, advice.alternative)
    prediction field_data
    """
    if characteristic in _SIMULATED:
        reason = _("Simulated failures give enough observations in days, under agreed conditions.")
        return Recommendation(_SIMULATED[characteristic], reason)
    if characteristic == Predicted.GLOBAL_FAILURE_RATE:
        return _for_global_rate(expected_failures)
    if characteristic == Predicted.FUNCTIONAL_FAILURE_RATE:
        reason = _("Failures with a given consequence are usually too rare to count in the field.")
        return Recommendation(Kind.PREDICTION, reason, Kind.FIELD_DATA)
    return Recommendation(Kind.PREDICTION, _("Outages are too rare to measure in the field."))


def _for_global_rate(expected_failures: float | None) -> Recommendation:
    values = {"count": number(expected_failures, 2)}
    if expected_failures is None:
        reason = _(
            "Field data are the best evidence, if more than about 3 failures can be expected."
        )
    elif expected_failures >= FEWEST_EXPECTED_FAILURES:
        reason = _("About %(count)s failures can be expected: enough for a field test.") % values
    else:
        reason = _("Too few failures can be expected for a field test: about %(count)s.")
        return Recommendation(Kind.PREDICTION, reason % values, Kind.FIELD_DATA)
    return Recommendation(Kind.FIELD_DATA, reason, Kind.PREDICTION)
