"""A failure rate or an unavailability, verified by prediction (T/N 45-01, 3.2 and 4.2)."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from analysis.case_document import prediction_to_json
from analysis.judging import Judging
from analysis.kinds.base import Evidence, Kind, RequirementKind, Words
from analysis.prediction import Predicted, PredictionResult, PredictionTarget, judge_prediction
from analysis.reservations import Reservation
from analysis.titles import shown_title
from plans.decision import Outcome
from plans.figures import amount
from plans.simulation.typed import ObjectReader, require_format
from plans.text import gettext as _

if TYPE_CHECKING:
    from analysis.requirement import Requirement

_FORMAT, _VERSION = "reltest-prediction-target", 1


class ByPrediction(Kind[PredictionTarget, PredictionResult]):
    name = RequirementKind.PREDICTION
    criterion_type = PredictionTarget
    result_type = PredictionResult
    evidence = Evidence.PREDICTION

    def to_document(self, target: PredictionTarget) -> dict[str, Any]:
        return {
            "format": _FORMAT,
            "version": _VERSION,
            "characteristic": str(target.characteristic),
            "limit": target.limit,
            "unit": target.unit,
        }

    def from_document(self, document: Mapping[str, Any]) -> PredictionTarget:
        require_format(document, _FORMAT, _VERSION)
        stored = ObjectReader(document)
        return PredictionTarget(
            characteristic=stored.required("characteristic", Predicted),
            limit=stored.required("limit", float),
            unit=stored.required("unit", str),
        )

    def judge(
        self, target: PredictionTarget, requirement: "Requirement", judging: Judging
    ) -> PredictionResult:
        duration_tests = {
            key: (finding.title, finding.result.outcome)
            for key, finding in judging.findings.items()
            if finding.kind == RequirementKind.DURATION
        }
        submitted = {each.requirement: each for each in judging.case.predictions}
        prediction = submitted.get(requirement.key)
        return judge_prediction(target, prediction, duration_tests, rules=judging.rules)

    def verdict(self, result: PredictionResult) -> Outcome:
        return result.outcome

    def words(self, target: PredictionTarget, result: PredictionResult) -> Words:
        value = result.prediction.value if result.prediction else None
        values = {
            "limit": amount(target.limit, target.unit_name),
            "value": amount(value, target.unit_name),
            "missing": "; ".join(result.missing_labels),
        }
        sentence = {
            Outcome.ACCEPT: _("Accept: the predicted %(value)s is within the specified %(limit)s."),
            Outcome.REJECT: _("Reject: the predicted %(value)s is above the specified %(limit)s."),
            Outcome.CONTINUE: _("Continue: the prediction is incomplete. Missing: %(missing)s."),
        }[result.outcome]
        if result.prediction is None:
            sentence = _("Continue: the supplier has not submitted a prediction yet.")
        return Words(
            specified=_("At most %(limit)s") % values,
            found=str(values["value"]),
            method=_("Prediction"),
            sentence=sentence % values,
        )

    def reservations(self, result: PredictionResult) -> Iterator[Reservation]:
        message = _("The prediction assumes a mean duration that failed its test: %(title)s.")
        for title in result.failed_assumptions:
            yield Reservation("assumption_failed", message % {"title": shown_title(title)})
        message = _("The prediction assumes a mean duration whose test is not finished: %(title)s.")
        for title in result.open_assumptions:
            yield Reservation("assumption_untested", message % {"title": shown_title(title)})

    def result_to_json(self, result: PredictionResult) -> dict[str, Any]:
        return {
            "outcome": str(result.outcome),
            "prediction": result.prediction and prediction_to_json(result.prediction),
            "missing": list(result.missing),
            "assumptions": list(result.assumptions),
            "failed_assumptions": list(result.failed_assumptions),
            "open_assumptions": list(result.open_assumptions),
        }

    def signed_figures(self, result: PredictionResult) -> tuple[float | None, ...]:
        return (result.prediction.value if result.prediction else None,)
