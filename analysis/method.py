"""Which method suits which characteristic (T/N 45-01, clause 3)."""

from dataclasses import dataclass
from enum import StrEnum

from analysis.requirement import RequirementKind as Kind
from plans.figures import number
from plans.text import gettext as _

# Ours. With fewer, no test tells an MTBF from a third of it at risks of 10 %: see plan 5:3.
FEWEST_EXPECTED_FAILURES = 3.1


class Characteristic(StrEnum):
    GLOBAL_FAILURE_RATE = "global_failure_rate"
    FUNCTIONAL_FAILURE_RATE = "functional_failure_rate"
    COMPLETE_UNAVAILABILITY = "complete_unavailability"
    PARTIAL_UNAVAILABILITY = "partial_unavailability"
    DETECTION = "detection"
    LOCALISATION = "localisation"
    DURATION = "duration"

    @property
    def label(self) -> str:
        return {
            self.GLOBAL_FAILURE_RATE: _("MTBF or global failure rate"),
            self.FUNCTIONAL_FAILURE_RATE: _("Functional failure rate"),
            self.COMPLETE_UNAVAILABILITY: _("Complete unavailability"),
            self.PARTIAL_UNAVAILABILITY: _("Partial unavailability"),
            self.DETECTION: _("Detection probability"),
            self.LOCALISATION: _("Localisation efficiency"),
            self.DURATION: _("Mean duration"),
        }[self]


@dataclass(frozen=True)
class Recommendation:
    kind: Kind
    reason: str
    alternative: Kind | None = None


def recommend(
    characteristic: Characteristic, expected_failures: float | None = None
) -> Recommendation:
    """`expected_failures`: the test time on offer over the specified MTBF, where both are known."""
    if characteristic is Characteristic.GLOBAL_FAILURE_RATE:
        return _for_global_rate(expected_failures)
    if characteristic is Characteristic.FUNCTIONAL_FAILURE_RATE:
        reason = _(
            "Failures with one given consequence are usually too rare to count in the field."
        )
        return Recommendation(Kind.PREDICTION, reason, Kind.FIELD_DATA)
    if characteristic.endswith("unavailability"):
        return Recommendation(Kind.PREDICTION, _("Outages are too rare to measure in the field."))
    reason = _("Simulated failures give enough observations in days, under agreed conditions.")
    return Recommendation(Kind(characteristic), reason)


def _for_global_rate(expected_failures: float | None) -> Recommendation:
    values = {"count": number(expected_failures, 2)}
    if expected_failures is None:
        reason = _(
            "Field data are the best evidence, if more than about 3 failures can be expected."
        )
    elif expected_failures >= FEWEST_EXPECTED_FAILURES:
        reason = _("About %(count)s failures can be expected: enough for a field test.") % values
    else:
        reason = _("Only about %(count)s failures can be expected: too few for a field test.")
        return Recommendation(Kind.PREDICTION, reason % values, Kind.FIELD_DATA)
    return Recommendation(Kind.FIELD_DATA, reason, Kind.PREDICTION)
