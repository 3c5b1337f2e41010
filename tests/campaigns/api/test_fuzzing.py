"""Schemathesis over the whole schema: no request gets a 500, and answers are as described.

The table of routes supplies real ids and a body that is accepted. Generated values are sent both
whole and spliced into that body, which takes them past the serializers into the services.
For a longer run, set FUZZ_EXAMPLES.
"""

import json
import os
import re
from functools import cache
from itertools import product
from urllib.parse import urlsplit

import pytest
import requests
import schemathesis
from django.db import transaction
from django.urls import resolve
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.specs.openapi import checks

from accounts.services.tokens import create_token
from campaigns.api.docs import api_schema
from tests.routes.calling import Body
from tests.routes.test_permissions import TABLE, request_for

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "4"))
AS_DESCRIBED = [checks.status_code_conformance, checks.response_schema_conformance]
SCHEMA = schemathesis.openapi.from_dict(json.loads(json.dumps(api_schema())))
OPERATIONS = {
    found.ok().definition.raw["operationId"]: found.ok() for found in SCHEMA.get_all_operations()
}


def row_and_caller(operation, scene):
    cast = scene.cast
    users = {"administration": cast.buyer, "supplier": cast.maker, "outsider": cast.rival}
    users["site administrator"] = scene.site_administrator
    name = resolve(re.sub(r"{\w+}", "1", operation.path)).view_name
    for row, (caller, user) in product(TABLE, users.items()):
        if row.name == name and caller in getattr(row, operation.method):
            return row, user
    pytest.fail(f"the table of routes lets nobody {operation.method} {name}")


def spliced(sound, generated):
    """The sound body with each of the generated values in turn."""
    if isinstance(sound, list) and isinstance(generated, list) and generated:
        return [[row] for row in spliced(sound[0], generated[0])]
    if isinstance(sound, dict) and isinstance(generated, dict):
        return [sound | {key: value} for key, value in generated.items()]
    return []


@pytest.mark.slow
@pytest.mark.parametrize("name", OPERATIONS)
def test_no_request_breaks_the_server(name, scene, client, quick_pages, request):
    operation = OPERATIONS[name]
    row, user = row_and_caller(operation, scene)
    request.getfixturevalue("settings").RELTEST_SENDS_MAIL = row.mail
    world = scene.world(row.status)
    url, sound = request_for(row, world, world)
    bearer = {"Authorization": f"Bearer {create_token(user, 'Fuzzer').secret}"}

    @cache
    def send(address, body):
        with transaction.atomic():
            response = client.generic(operation.method.upper(), address, *body, headers=bearer)
            content = response.getvalue()
            transaction.set_rollback(True)
        assert response.status_code < 500
        answer = schemathesis.Response(
            response.status_code,
            {key: [value] for key, value in response.items()},
            content,
            requests.Request(operation.method, f"http://testserver{address}").prepare(),
            elapsed=0,
            verify=False,
        )
        operation.Case(path_parameters=ids).validate_response(answer, checks=AS_DESCRIBED)
        return response.status_code

    ids = {
        key.replace("pk", "id"): value for key, value in resolve(urlsplit(url).path).kwargs.items()
    }
    assert send(url, sound) < 300

    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(st.one_of(operation.as_strategy(mode, path_parameters=ids) for mode in GenerationMode))
    def fuzz(case):
        made = requests.Request(**case.as_transport_kwargs("http://testserver")).prepare()
        body = Body(made.body or b"", made.headers.get("Content-Type", ""))
        send(made.path_url, body)
        if sound.content_type == "application/json":
            for data in spliced(json.loads(sound.content), case.body):
                send(url, Body(json.dumps(data, default=repr).encode(), sound.content_type))

    fuzz()
