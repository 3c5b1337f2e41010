from django.core.management import call_command
from drf_spectacular.drainage import reset_generator_stats

from campaigns.api.docs import api_schema


def test_the_schema_is_valid_and_raises_no_warning(tmp_path):
    reset_generator_stats()
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "schema.yaml")
    assert "/api/v1/campaigns/{campaign_id}/failures/:" in (tmp_path / "schema.yaml").read_text()


def test_every_operation_has_a_summary_and_a_known_section():
    schema = api_schema()
    sections = {tag["name"] for tag in schema["tags"]}
    for path, operations in schema["paths"].items():
        for operation in operations.values():
            assert operation["summary"], path
            assert set(operation["tags"]) <= sections, path
