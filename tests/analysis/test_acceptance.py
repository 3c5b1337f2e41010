import copy
import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.acceptance import assess
from analysis.case import Case
from analysis.method import recommend
from analysis.prediction import STATEMENTS, Predicted, Prediction, PredictionTarget, SupportingFile
from analysis.requirement import Requirement
from analysis.trials import Trial
from plans.catalogue import catalogue_plan
from plans.simulation.detection import design_detection
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import Shares, design_localisation
from plans.simulation.schedule import Component, Draw
from plans.text import InputError
from tests.analysis.logs import failure, make_log, period, reading

PREDICTION = Prediction(
    "down",
    2.5,
    dict.fromkeys(STATEMENTS, "Stated."),
    (SupportingFile("a.pdf", "00"),),
    True,
    ("repair",),
)
CASE = Case(
    log=make_log(
        [period("A", 0, None), period("B", 1 / 3, 7, amount=0.1)],
        [failure("A", 90, failure_type="fan", consequences=("group",))],
        [reading("C", 0, 0), reading("C", 99, 0.3)],
        as_of=400,
    ),
    requirements=(
        Requirement("mtbf", "MTBF", catalogue_plan("4:2", 100)),
        Requirement(
            "down",
            "Outage",
            PredictionTarget(Predicted.COMPLETE_UNAVAILABILITY, 3, "minutes_per_year"),
        ),
        Requirement("detect", "Detection", design_detection(0.9, 0.1, n=25)),
        Requirement(
            "locate", "Localisation", design_localisation(Shares(0.85, 0.1, 0.65, 0.2), 0.1)
        ),
        Requirement("repair", "Repair", DurationPlan(Activity.REPAIR, 20, 0.1)),
    ),
    trials=tuple(Trial(n, True, 1, {Activity.REPAIR: float(n)}) for n in range(1, 31)),
    predictions=(PREDICTION,),
    parts=(Component("rack", "relay", "K1", 2.5, (("open", 1.0),)),),
    draws=(Draw(30, "seed"),),
)
DOCUMENT = CASE.to_json()


def with_prediction(**changes):
    return assess(replace(CASE, predictions=(replace(PREDICTION, **changes),)))


def test_the_campaign_complies_when_every_requirement_does():
    assessment = assess(CASE)
    assert assessment.sentence == "Accept: all 5 requirements are met."
    assert [(finding.specified, finding.found) for finding in assessment.findings[1:3]] == [
        ("At most 3 minutes per year", "2.5 minutes per year"),
        ("90 % detected", "100 % (25 of 25)"),
    ]


def test_one_failed_requirement_rejects_even_while_others_continue():
    case = replace(CASE, trials=(), predictions=(replace(PREDICTION, value=3.1),))
    assert assess(case).conclusion == "reject"


def test_no_requirement_is_no_acceptance():
    assert assess(replace(CASE, requirements=())).conclusion == "continue"


@pytest.mark.parametrize(
    ("changes", "missing"),
    [
        ({"statements": PREDICTION.statements | {"models": " "}}, "Models"),
        ({"files": ()}, "Supporting files"),
        ({"value": None}, "Predicted value"),
        ({"sources_agreed": False}, "The administration's agreement to the data sources"),
    ],
)
def test_an_incomplete_prediction_cannot_comply_and_says_what_is_missing(changes, missing):
    assessment = with_prediction(**changes)
    assert assessment.conclusion == "continue"
    assert assessment.findings[1].sentence.endswith(f"Missing: {missing}.")


def test_a_prediction_is_flagged_when_a_duration_that_it_assumes_fails():
    slow = tuple(replace(trial, minutes={Activity.REPAIR: 25.0}) for trial in CASE.trials)
    (reservation,) = assess(replace(CASE, trials=slow)).findings[1].reservations
    assert "failed its test: Repair" in reservation


def test_the_second_stage_says_how_many_observations_are_needed():
    wide = tuple(Trial(n, True, 1, {Activity.REPAIR: 99.0 * (n % 2)}) for n in range(1, 31))
    sentence = assess(replace(CASE, trials=wide)).findings[4].sentence
    assert sentence == "Continue: 12 more observations are needed."


def test_a_case_comes_back_exactly_from_json():
    restored = Case.from_json(json.loads(json.dumps(DOCUMENT, allow_nan=False)))
    for table in ("periods", "readings"):
        for name, column in vars(getattr(CASE.log, table)).items():
            np.testing.assert_array_equal(
                vars(getattr(restored.log, table))[name], column, strict=True
            )
    assert restored.requirements == CASE.requirements
    assert json.loads(json.dumps(assess(restored).to_json())) == assess(CASE).to_json()


def test_a_later_format_is_refused():
    with pytest.raises(InputError, match="Upgrade"):
        Case.from_json(DOCUMENT | {"version": 3})


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(min(len(value), 5)):
            if key != "boundaries":
                yield from paths(value[key], (*path, key))


@settings(max_examples=150)
@given(
    st.sampled_from(list(paths(DOCUMENT))[1:]),
    st.sampled_from(
        [None, -1, 0, 7, 0.5, 1e308, 10**400, float("nan"), "", "x", True, [], [[1]], {}]
    ),
)
def test_a_damaged_case_is_refused_or_judged_but_never_crashes(path, value):
    document = place = copy.deepcopy(DOCUMENT)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    try:
        result = assess(Case.from_json(document)).to_json()
    except InputError:
        return
    assert json.loads(json.dumps(result, allow_nan=False)) == result


@pytest.mark.parametrize(
    ("characteristic", "expected_failures", "kind"),
    [
        ("global_failure_rate", 12, "field_data"),
        ("global_failure_rate", None, "field_data"),
        ("global_failure_rate", 0.8, "prediction"),
        ("functional_failure_rate", 12, "prediction"),
        ("partial_unavailability", None, "prediction"),
        ("localisation_efficiency", None, "localisation"),
    ],
)
def test_the_recommended_method(characteristic, expected_failures, kind):
    assert recommend(characteristic, expected_failures).kind == kind
