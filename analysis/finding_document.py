"""The parts of a finding as JSON. Reports store these keys, and programs read them."""

from typing import Any

from analysis.case_document import prediction_to_json
from analysis.prediction import PredictionResult
from analysis.reservations import reservations_of, warnings_to_json
from analysis.result import Evaluation
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from analysis.wording import Result, Words
from plans.simulation.schedule import Schedule


def words_to_json(words: Words) -> dict[str, Any]:
    return {
        "specified": words.specified,
        "found": words.found,
        "method": words.method,
        "sentence": words.sentence,
        "reservations": list(words.reservations),
    }


def result_to_json(result: Result) -> dict[str, Any]:
    match result:
        case Evaluation():
            return result.to_json() | warnings_to_json(reservations_of(result), result.warnings)
        case DetectionResult():
            return {
                "outcome": str(result.outcome),
                "trials": result.trials,
                "undetected": list(result.undetected),
                "remaining": result.remaining,
            }
        case LocalisationResult():
            return {
                "outcome": str(result.outcome),
                "trials": result.trials,
                "x1": result.x1,
                "x2": result.x2,
                "score": result.score,
                "best_score": result.best_score,
                "remaining": result.remaining,
            }
        case DurationResult():
            return {
                "outcome": str(result.outcome),
                "observations": result.observations,
                "required": result.required,
                "remaining": result.remaining,
                "last_trial": result.last_trial,
                "untimed": list(result.untimed),
                "sizing_deviation": result.sizing_deviation,
                "mean": result.mean,
                "deviation": result.deviation,
                "limit": result.limit,
                "extended_from": result.extended_from,
            }
        case PredictionResult():
            return {
                "outcome": str(result.outcome),
                "prediction": result.prediction and prediction_to_json(result.prediction),
                "missing": list(result.missing),
                "assumptions": list(result.assumptions),
                "failed_assumptions": list(result.failed_assumptions),
                "open_assumptions": list(result.open_assumptions),
            }


def schedule_to_json(schedule: Schedule) -> list[dict[str, Any]]:
    return [
        {
            "number": failure.number,
            "part": failure.part,
            "family": failure.family,
            "component": failure.component,
            "mode": failure.mode,
        }
        for failure in schedule.failures
    ]
