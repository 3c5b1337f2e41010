"""A program written against a release keeps working. Today may offer more."""

import json

import pytest

from plans import document as field_plans
from plans.simulation import document as simulation_plans
from plans.simulation.detection import DetectionPlan
from plans.simulation.localisation import LocalisationPlan
from tests.compatibility.comparing import breaks, changed_values
from tests.compatibility.interfaces import environment, openapi, options, python_names, routes
from tests.compatibility.releases import each_release, load

SIMULATED = {"reltest-success-ratio": DetectionPlan, "reltest-localisation": LocalisationPlan}
# A command prints these beside the plan, and they are not read back.
BESIDE_THE_PLAN = {"warnings", "by_hand", "alternatives"}


@pytest.fixture(scope="module")
def schema():
    return openapi.schema()


@each_release
def test_python_names_keep_their_signatures_attributes_and_values(release):
    released = load(release / "python-names.json.gz")
    assert {"plans.paths:Fate", "analysis.result:plain", "importing:read_logs"} <= released.keys()
    assert breaks(released, python_names.describe(released)) == []


@each_release
def test_commands_keep_their_options(release):
    assert breaks(load(release / "options.json"), options.describe()) == []


@each_release
def test_routes_keep_their_addresses_and_methods(release):
    assert breaks(load(release / "routes.json"), routes.describe()) == []


@each_release
def test_the_api_takes_and_gives_all_that_it_did(release, schema):
    assert openapi.schema_breaks(load(release / "openapi.json.gz"), schema) == []


@each_release
def test_settings_keep_their_effects(release, tmp_path):
    assert changed_values(load(release / "environment.json"), environment.describe(tmp_path)) == []


@each_release
def test_saved_plans_are_read_and_written_as_they_were(release, tmp_path):
    for line, saved in load(release / "plans.json").items():
        if kind := SIMULATED.get(saved["format"]):
            again = simulation_plans.to_document(simulation_plans.from_document(kind, saved))
        else:
            (tmp_path / "plan.json").write_text(json.dumps(saved))
            again = field_plans.to_document(field_plans.read_plan(tmp_path / "plan.json"))
        plan = {key: value for key, value in saved.items() if key not in BESIDE_THE_PLAN}
        assert changed_values(plan, again, {"version"}, line) == []
