"""Sends one request, notes what it changed, and undoes it."""

import json
import re
from typing import NamedTuple

from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, transaction
from django.http import HttpResponseBase, SimpleCookie
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

WRITE = re.compile(r'\s*(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "?(\w+)', re.IGNORECASE)
# That a form was sent is no proof that it did anything.
BOOKKEEPING = {"django_session", "accounts_submission"}


class Body(NamedTuple):
    content: bytes
    content_type: str


class Outcome(NamedTuple):
    response: HttpResponseBase
    content: bytes
    changed_tables: list[str]


def encoded(data, url):
    values = data.values() if isinstance(data, dict) else ()
    parts = [part for value in values for part in (value if type(value) is list else [value])]
    if url.startswith("/api/") and not any(hasattr(part, "read") for part in parts):
        return Body(json.dumps(data, cls=DjangoJSONEncoder).encode(), "application/json")
    return Body(encode_multipart(BOUNDARY, data), MULTIPART_CONTENT)


class Callers:
    """One client, since loading the middleware is slow, with a session for each caller."""

    def __init__(self, client, users):
        self.client = client
        self.cookies = {"anonymous": {}}
        for caller, user in users.items():
            client.cookies = SimpleCookie()
            client.force_login(user, "django.contrib.auth.backends.ModelBackend")
            self.cookies[caller] = {name: morsel.value for name, morsel in client.cookies.items()}

    def send(self, caller, method, url, body):
        self.client.cookies = SimpleCookie(self.cookies[caller])
        touched = set()

        def note_writes(execute, sql, *rest):
            if write := WRITE.match(sql):
                touched.add(write[1])
            return execute(sql, *rest)

        with transaction.atomic():
            with connection.execute_wrapper(note_writes):
                response = self.client.generic(method.upper(), url, *body)
                content = response.getvalue()
            after = {table: _rows(table) for table in touched - BOOKKEEPING}
            transaction.set_rollback(True)
        return Outcome(response, content, [name for name in after if after[name] != _rows(name)])


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT * FROM "{table}" ORDER BY 1')
        return cursor.fetchall()
