import pytest

from accounts.models import Organisation
from campaigns.views.pagination import TwoEndedPaginator


@pytest.mark.parametrize("size", [0, 1, 3, 4, 9, 11])
def test_the_pages_hold_every_row_once_and_in_order(db, size):
    names = [f"{number:02}" for number in range(size)]
    Organisation.objects.bulk_create(Organisation(name=name, kind="auditor") for name in names)
    pages = TwoEndedPaginator(Organisation.objects.order_by("name"), 3)
    expected = [names[start : start + 3] for start in range(0, size, 3)] or [[]]
    assert [[row.name for row in page] for page in pages] == expected
