"""A client of the API for tests."""

import pytest
from rest_framework.test import APIClient


class Api(APIClient):
    """Sends JSON unless told `format="multipart"`. Paths are relative to `base`."""

    default_format = "json"

    def __init__(self, user, base):
        super().__init__()
        self.base = base
        self.force_authenticate(user)

    def generic(self, method, path, *args, **options):
        path = path if path.startswith(("/", "http")) else self.base + path
        return super().generic(method, path, *args, **options)


@pytest.fixture
def api(db):
    """`api(user, campaign).post("failures/", {...})`, or `api(user).get("me/")`."""

    def client_of(user, campaign=None):
        return Api(user, f"/api/v1/campaigns/{campaign.pk}/" if campaign else "/api/v1/")

    return client_of


def refusal(response):
    """The status, and the field and row of the first error."""
    first = response.json()["errors"][0]
    return response.status_code, first["field"], first["row"]
