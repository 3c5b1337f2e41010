"""What the sender answers is shown, can be taken back, and is never the only way on."""

import pytest
from django.urls import reverse

from campaigns.imports import choices
from campaigns.imports.stated import MAX_LISTED, stated
from campaigns.services.failures import log_failure
from campaigns.services.imports import uploads
from importing import ColumnChoice, Event, Layout, Options, Role
from tests.browser import check_accessible, go
from tests.campaigns.imports.support import bring, files, send_form, standing
from tests.cast import hour
from tests.importing.workbooks import book, day

EPOCH = "item,start,end\nA,2024-01-01,2024-01-02\nB,1970-01-01,2024-01-02\nC,2024-01-01,2024-01-02"
VOUCHED = "Dates such as 1970-01-01 or 1900-01-01 are real"


def test_the_auditor_sees_what_the_supplier_vouched_for(cast, campaign, signed_in):
    record = bring(cast.maker, campaign, EPOCH, confirmed=frozenset({"placeholder-dates-are-real"}))
    assert VOUCHED in signed_in(cast.auditor).get(record.get_absolute_url()).text


def test_an_answer_stands_above_the_import_button_and_can_be_taken_back(cast, campaign, signed_in):
    client = signed_in(cast.maker)
    upload = uploads.start_upload(cast.maker, campaign, files(EPOCH))
    upload = send_form(client, upload, answer_0="0")
    page = client.get(upload.get_absolute_url()).text
    assert page.index(VOUCHED) < page.index('name="import"')
    assert send_form(client, upload, taken_back="0").stage == "blocked"


def test_the_new_names_of_a_large_fleet_survive_the_form(cast, campaign, signed_in):
    options = Options(item_aliases={f"old {n}": f"new {n}" for n in range(1500)})
    upload = uploads.start_upload(cast.maker, campaign, files("item,at\nold 7,@1"), options)
    upload = send_form(signed_in(cast.maker), upload)
    assert (upload.revision, upload.preview["new_items"]) == (2, ["new 7"])
    assert stated(upload.choices, campaign)[MAX_LISTED:] == ["And 1,300 more"]


def test_each_kind_of_choice_has_words(cast, campaign, item):
    failure = log_failure(cast.maker, item, at=hour(10))
    options = Options(
        number_dates=False,
        merge_overlaps=True,
        rollover=100000.0,
        started_at=hour(1).timestamp(),
        header=("item", "at"),
        layouts={"log.csv": Layout.IGNORE},
        columns=(ColumnChoice(Role.IGNORE, "Failures"),),
        events={"Trip": Event.IGNORE},
        column_units={"Age": "d"},
        confirmed=frozenset({"new-item:RX-1O1", f"same-failure:{failure.pk}", "same-failure:x"}),
    )
    assert stated(choices.to_json(options), campaign) == [
        "Numbers such as 45292: Are running times",
        "Running times count from: 2024-01-01 01:00",
        "Columns of a file with no header row: item, at",
        "Meters roll over to 0 at: 100,000",
        "Merge overlapping periods, counting their time once",
        "log.csv: Left out",
        "Column “Failures”: Not used",
        "“Trip” means: Nothing that affects the test",
        "RX-1O1 is a new item",
        "A row close to the failure of A at 2024-01-01 10:00 is that same failure",
        "Same failure:x",
        "The unit of “Age” is d",
    ]
    assert stated({}, campaign) == []


@pytest.mark.parametrize(
    ("marks", "statement", "figures"),
    [
        ({"hidden_rows": [2]}, "hidden-rows-are-deleted", (24, 1)),
        ({"merged": [(1, 3, 2, 3)]}, "merged-failures-count-in-each-row", (48, 2)),
    ],
)
def test_a_statement_that_a_note_names_is_a_box(
    cast, campaign, signed_in, marks, statement, figures
):
    rows = [["Item", "Start", "End", "Failures"], ["A", day(1), day(2), 1], ["A", day(3), day(4)]]
    upload = uploads.start_upload(cast.maker, campaign, files(book("xlsx", rows, **marks)))
    client = signed_in(cast.maker)
    page = client.get(upload.get_absolute_url()).text
    assert f'value="{statement}"' in page
    assert "--confirm" not in page
    send_form(client, send_form(client, upload, confirmed=statement), **{"import": ""})
    assert standing(campaign) == figures


def test_failures_with_no_time_ask_since_when_the_items_ran(cast, campaign, signed_in):
    client = signed_in(cast.maker)
    upload = uploads.start_upload(cast.maker, campaign, files("item,failed at\nA,@5"))
    page = client.get(upload.get_absolute_url()).text
    assert page.count('name="in_service_from"') == 1
    assert page.index('name="in_service_from"') < page.index('name="import"')
    upload = send_form(client, upload, in_service_from="2024-01-01T00:00")
    assert upload.preview["after"]["total_time"] > 0
    assert "no operating time" not in client.get(upload.get_absolute_url()).text


@pytest.mark.browser
def test_a_lone_answer_can_be_cleared_and_other_files_can_be_sent(cast, campaign, open_page):
    upload = uploads.start_upload(cast.maker, campaign, files(EPOCH))
    page = open_page(cast.maker, 390)
    page.goto(upload.get_absolute_url())
    check_accessible(page)
    link = page.get_by_role("link", name="Send corrected files")
    assert link.get_attribute("href") == reverse("campaigns:new-upload", args=[campaign.pk])
    page.get_by_role("checkbox", name="It is the real date").check()
    go(page, "Check again", "button")
    go(page, "Import", "button")
    assert page.get_by_text(VOUCHED).is_visible()
