"""An installation inside this process, used through its API so that any release will do."""

import os

from reltest_site.cli import prepare_environment

PASSWORD = "a long made-up password"
CAMPAIGN = "campaigns/1/"


def open_site(home):
    """On SQLite, with mail kept in memory. The tables are created or migrated."""
    for name in list(os.environ):
        if name.startswith(("RELTEST_", "DJANGO_", "DATABASE_URL")):
            del os.environ[name]
    os.environ.update(
        RELTEST_HOME=str(home.resolve()), EMAIL_URL="memorymail://", RELTEST_LOG_LEVEL="error"
    )
    prepare_environment()
    from reltest_site.startup import open_database

    open_database()


def api_of(name):
    from rest_framework.test import APIClient

    from accounts.models import User

    client = APIClient(SERVER_NAME="localhost")
    client.force_authenticate(User.objects.get(email=f"{name}@example.org"))
    return Api(client)


class Api:
    """Gives each answer's JSON, and stops at a refusal."""

    def __init__(self, client):
        self._client = client

    def get(self, path):
        return self._checked(self._client.get(f"/api/v1/{path}")).json()

    def download(self, path):
        return self._checked(self._client.get(f"/api/v1/{path}")).getvalue()

    def post(self, path, rows=None, **fields):
        return self._checked(self._client.post(f"/api/v1/{path}", rows or fields, "json")).json()

    def upload(self, path, **fields):
        return self._checked(self._client.post(f"/api/v1/{path}", fields, "multipart")).json()

    @staticmethod
    def _checked(response):
        assert response.status_code < 300, (response.request["PATH_INFO"], response.content)
        return response
