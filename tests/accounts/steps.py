"""What people do on the account pages, and what it leaves behind."""

import re
from urllib.parse import urlsplit

from django.db import connection
from django.urls import reverse

from accounts.models import AccountEvent
from tests.cast import PASSWORD

NEW_PASSWORD = "seven quiet herons"
NEW_PASSWORD_TWICE = {"new_password": NEW_PASSWORD, "repeated": NEW_PASSWORD}
NEWCOMER = {"name": "Newcomer", **NEW_PASSWORD_TWICE}


def sign_in(client, email, password=PASSWORD, **request):
    form = {"username": email, "password": password}
    return client.post(reverse("accounts:sign-in"), form, **request)


def lock_out(client, email, **request):
    return [sign_in(client, email, "wrong", **request).status_code for _ in range(5)]


def is_signed_in(client):
    return client.get(reverse("accounts:account")).status_code == 200


def path_in(text):
    """The path of the first link in a mail or a command's output."""
    return urlsplit(re.search(r"http\S+", text)[0]).path


def events():
    return list(AccountEvent.objects.values_list("action", "subject"))


def whole_database():
    with connection.cursor() as cursor:
        rows = []
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            rows += cursor.fetchall()
    return repr(rows)
