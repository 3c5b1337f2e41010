import pytest
from django.db import connection

from accounts.models import Organisation
from accounts.services.organisations import named_organisation


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL follows its own locale")
@pytest.mark.parametrize(
    ("lookup", "text", "found"),
    [
        ("iexact", "électricité (nord)", True),
        ("iexact", "électricité", False),
        ("istartswith", "éLEC", True),
        ("istartswith", "ité", False),
        ("icontains", "ITÉ (n", True),
        ("icontains", "é.e", False),
        ("icontains", "NORD", True),
    ],
)
def test_the_case_of_accented_letters_is_ignored(db, lookup, text, found):
    named_organisation(None, "Électricité (Nord)", "supplier")
    assert Organisation.objects.filter(**{f"name__{lookup}": text}).exists() == found
