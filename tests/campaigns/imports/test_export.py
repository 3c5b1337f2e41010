import csv
import io

import pytest
from openpyxl import load_workbook

from campaigns.imports import export
from campaigns.models import Classification, Failure, Item
from campaigns.services import corrections
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from tests.campaigns.imports.support import bring, standing
from tests.cast import hour

NAMES = ["=1+1", "+44", "-5", "@home", "'=quoted", '="007"', "007", "NA", "Total", "# 1", 'a,"b"']
SETTINGS = {"time_zone": "Europe/Paris", "consequences": ["outage", "noise"]}
FORMS = {"xlsx": [export.WORKBOOK], "csv": export.FILE_NAMES[1:]}


@pytest.fixture
def full(cast):
    """T* is 11 × 10 + 1.258 × 3 + 5 + 45 h; of 13 failures one is excluded."""
    campaign, user = cast.running(**SETTINGS), cast.maker
    for item in add_items(user, campaign, NAMES, description="-a remark"):
        log_period(user, item, start=hour(0), end=hour(10))
        failure = log_failure(user, item, at=hour(1 / 7), description=f"{item.name}\nand é")
    (lot,) = add_items(user, campaign, ["lot"], quantity=5)
    log_period(user, lot, start=hour(0), end=hour(9), relevant=False)
    log_period(user, lot, start=hour(10), end=hour(20), amount=1.258, quantity=3)
    log_period(user, lot, start=hour(495), quantity=1)
    (meter,) = add_items(user, campaign, ["M", "idle"])[:1]
    for at, value, reset in [(0, 100, False), (50, 140, False), (50, 0, True), (60, 5, False)]:
        log_reading(user, meter, at=hour(at), value=value, reset=reset)
    log_failure(user, meter, at=hour(3), failure_type="=fan", consequences=["outage", "noise"])
    secondary = log_failure(user, meter, at=hour(3), reference="@W1")
    proposal = propose_classification(
        user, secondary, failure_class="secondary", evidence="Surge", primary=failure
    )
    approve(cast.buyer, proposal, reason="Seen", approve_delay=True)
    corrections.void(cast.buyer, log_failure(user, meter, at=hour(4)), reason="A drill")
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(500))
    return campaign


def content(campaign, name):
    with export.export_file(campaign, name) as file:
        return file.read()


def failures(campaign):
    names = ("item__name", "at", "description", "reference", "failure_type", "consequences")
    return sorted(Failure.objects.filter(campaign=campaign, voided=False).values_list(*names))


def items(campaign):
    names = ("name", "quantity", "description")
    return sorted(Item.objects.filter(campaign=campaign).values_list(*names))


@pytest.mark.parametrize("form", FORMS)
def test_an_export_imports_into_a_new_campaign_unchanged(cast, full, form):
    copy = cast.running(**SETTINGS)
    bring(cast.maker, copy, *((name, content(full, name)) for name in FORMS[form]))
    assert standing(copy) == (163.774, 13)
    approve(
        cast.buyer, Classification.objects.get(campaign=copy), reason="Seen", approve_delay=True
    )
    assert standing(copy) == standing(full) == (163.774, 12)
    assert (failures(copy), items(copy)) == (failures(full), items(full))


def test_no_text_is_a_formula(full):
    book = load_workbook(io.BytesIO(content(full, export.WORKBOOK)))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert book["Items"]["A2"].value == "=1+1"
    for name in FORMS["csv"]:
        rows = csv.reader(io.StringIO(content(full, name).decode("utf-8-sig")))
        assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]


def test_a_table_too_long_for_a_sheet_goes_on_in_the_next(cast, full, monkeypatch):
    monkeypatch.setattr(export, "_MAX_SHEET_ROWS", 10)
    copy, data = cast.running(**SETTINGS), content(full, export.WORKBOOK)
    assert "Periods 2" in load_workbook(io.BytesIO(data)).sheetnames
    bring(cast.maker, copy, ("book.xlsx", data))
    assert standing(copy) == (163.774, 13)


def test_an_empty_campaign_gives_a_workbook_that_opens(campaign):
    assert load_workbook(io.BytesIO(content(campaign, export.WORKBOOK))).sheetnames == ["Items"]
