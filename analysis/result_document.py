"""The parts of a field test's result as JSON. Reports store these keys, and programs read them."""

from collections.abc import Callable
from typing import Any

from analysis.crossing import DatedDecision
from analysis.diagnosis import Diagnosis, Laplace, Pareto, PowerLaw
from analysis.estimate import Estimate
from analysis.outlook import Outlook
from analysis.per_item import ItemEnd
from analysis.validity import ChiSquareTest, Validity
from plans.decision import Needed

InstantWriter = Callable[[float | None], str | None]


def decision_to_json(decision: DatedDecision, iso: InstantWriter) -> dict[str, Any]:
    return {
        "outcome": str(decision.outcome),
        "time": decision.time,
        "failures": decision.failures,
        "at": iso(decision.at),
    }


def needed_to_json(needed: Needed) -> dict[str, Any]:
    return {
        "time_to_accept": needed.time_to_accept,
        "failures_to_reject": needed.failures_to_reject,
        "reject_by": needed.reject_by,
    }


def outlook_to_json(outlook: Outlook, iso: InstantWriter) -> dict[str, Any]:
    return {
        "scenarios": [
            {
                "assumption": str(scenario.assumption),
                "mtbf": scenario.mtbf,
                "accept_probability": scenario.accept_probability,
                "expected_further_time": scenario.expected_further_time,
                "expected_at": iso(scenario.expected_at),
            }
            for scenario in outlook.scenarios
        ],
        "pace_per_day": outlook.pace_per_day,
        "longest_further_time": outlook.longest_further_time,
        "latest_at": iso(outlook.latest_at),
    }


def item_end_to_json(end: ItemEnd, iso: InstantWriter) -> dict[str, Any]:
    return {
        "planned_items": end.planned_items,
        "time_per_item": end.time_per_item,
        "nominal_time": end.nominal_time,
        "units": end.units,
        "finished_units": end.finished_units,
        "ended_at": iso(end.ended_at),
    }


def validity_to_json(validity: Validity) -> dict[str, Any]:
    return {
        **_test_to_json(validity.governing),
        "time": validity.time,
        "failures": validity.failures,
        "d": validity.d,
        "preferred": _test_to_json(validity.preferred),
        "intervals": validity.intervals and _test_to_json(validity.intervals),
    }


def _test_to_json(test: ChiSquareTest) -> dict[str, Any]:
    return {
        "test": str(test.test),
        "outcome": str(test.outcome),
        "chi2": test.chi2,
        "df": test.df,
        "lower": test.lower,
        "upper": test.upper,
        "p_value": test.p_value,
        "observed": list(test.observed),
        "expected": test.expected,
    }


def estimate_to_json(estimate: Estimate) -> dict[str, Any]:
    return {
        "mtbf": estimate.mtbf,
        "lower": estimate.lower,
        "upper": estimate.upper,
        "confidence": estimate.confidence,
        "method": str(estimate.method),
        "rate": estimate.rate,
        "rate_lower": estimate.rate_lower,
        "rate_upper": estimate.rate_upper,
    }


def diagnosis_to_json(diagnosis: Diagnosis) -> dict[str, Any]:
    return {
        "laplace": diagnosis.laplace and _laplace_to_json(diagnosis.laplace),
        "power_law": diagnosis.power_law and _power_law_to_json(diagnosis.power_law),
        "by_type": _pareto_to_json(diagnosis.by_type),
        "by_item": _pareto_to_json(diagnosis.by_item),
    }


def _laplace_to_json(laplace: Laplace) -> dict[str, Any]:
    return {"statistic": laplace.statistic, "p_value": laplace.p_value}


def _power_law_to_json(fit: PowerLaw) -> dict[str, Any]:
    return {
        "shape": fit.shape,
        "lower": fit.lower,
        "upper": fit.upper,
        "confidence": fit.confidence,
        "time": fit.time,
        "failures": fit.failures,
    }


def _pareto_to_json(pareto: Pareto) -> dict[str, Any]:
    return {
        "bars": [
            {
                "label": bar.label,
                "count": bar.count,
                "share": bar.share,
                "cumulative_share": bar.cumulative_share,
            }
            for bar in pareto.bars
        ],
        "other_labels": pareto.other_labels,
        "other_failures": pareto.other_failures,
    }
