import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404
from django.urls import reverse
from django_tasks_db.models import DBTaskResult

from accounts.errors import Conflict
from campaigns.imports.wording import ROLES, templates
from campaigns.models import Import, Upload, UploadFile
from campaigns.services.campaigns import close_campaign
from campaigns.services.imports import logs, uploads
from campaigns.services.imports import rows as import_rows
from campaigns.services.upload_work import work_on_upload
from importing import Options, Role
from importing.limits import MAX_FILES
from plans.text import InputError
from tests.browser import check_accessible
from tests.campaigns.imports.support import PERIODS, at, bring, files, standing
from tests.cast import hour
from tests.importing.support import read

LOG = PERIODS + "A,@0,@10,failure\n"
ODD = "Bidule;Du;Au;Statut\nA;01/02/2024;03/02/2024;DBE\n"


@pytest.fixture
def long(monkeypatch):
    """Leaves every upload to the worker."""
    monkeypatch.setattr(uploads, "MAX_QUICK_BYTES", 0)


def work(upload):
    work_on_upload.call(upload.pk, upload.revision)
    return Upload.objects.get(pk=upload.pk)


def test_a_preview_changes_nothing_and_foretells_the_import(cast, campaign):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    before, after = upload.preview["before"], upload.preview["after"]
    assert (before["total_time"], after["total_time"], after["relevant_failures"]) == (0, 10, 1)
    assert standing(campaign) == (0, 0)
    for _twice in range(2):
        uploads.confirm_upload(cast.maker, upload, upload.revision)
    assert (standing(campaign), Import.objects.count()) == ((10, 1), 1)
    assert not UploadFile.objects.exists()


def test_only_the_preview_that_was_seen_is_imported(cast, campaign):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    uploads.revise_upload(cast.maker, upload, Options(time_zone="Asia/Tokyo"))
    with pytest.raises(Conflict):
        uploads.confirm_upload(cast.maker, upload, upload.revision)


def test_what_was_logged_since_the_preview_is_taken_into_account(cast, campaign):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    bring(cast.buyer, campaign, PERIODS + "A,@5,@6,\n")
    upload = uploads.confirm_upload(cast.maker, upload, upload.revision)
    assert "overlaps" in upload.preview["faults"][0]["message"]
    assert standing(campaign) == (1, 0)


def test_choices_are_remembered_for_the_same_columns_only(cast, campaign):
    bring(cast.maker, campaign, "item,start,end\nA,01/02/2024,03/02/2024\n", date_order="dmy")
    bring(cast.maker, campaign, LOG.replace("A", "B"))
    again = uploads.start_upload(cast.maker, campaign, files("item,start,end\nC,1/3/24,2/3/24\n"))
    other = uploads.start_upload(cast.maker, campaign, files("item,at\nA,01/03/2024\n"))
    assert (again.stage, again.remembered_from_id) == ("ready", Import.objects.earliest("pk").pk)
    assert other.preview["questions"][0]["setting"] == "date_order"


def test_an_interrupted_import_leaves_nothing_and_is_run_again(cast, campaign, long, monkeypatch):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG), at_once=True)
    with monkeypatch.context() as patch:
        patch.setattr(import_rows, "_failure_columns", None)
        with pytest.raises(TypeError):
            work(upload)
    assert standing(campaign) == (0, 0)
    assert [work(upload).stage for _twice in range(2)] == ["done", "done"]
    assert standing(campaign) == (10, 1)


def test_work_that_was_given_up_can_be_asked_for_again(cast, campaign, long, signed_in):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    client = signed_in(cast.maker)
    assert b"Reading and checking" in client.get(upload.get_absolute_url()).content
    DBTaskResult.objects.all().delete()
    assert b"was interrupted" in client.get(upload.get_absolute_url()).content
    assert work(uploads.retry_upload(cast.maker, upload)).stage == "ready"


def test_a_campaign_closed_meanwhile_refuses_the_import(cast, campaign, long):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG), at_once=True)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(100))
    assert "closed" in work(upload).preview["faults"][0]["message"]


def test_a_discarded_upload_is_not_imported(cast, campaign, long):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG), at_once=True)
    uploads.discard_upload(cast.maker, upload)
    work_on_upload.call(upload.pk, upload.revision)
    assert standing(campaign) == (0, 0)


def test_a_changed_setting_is_previewed_before_it_is_imported(cast, campaign, signed_in):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    form = {"revision": 1, "time_zone": "Asia/Tokyo", "import": ""}
    page = signed_in(cast.maker).post(upload.get_absolute_url(), form, follow=True)
    assert b"Nothing is imported yet" in page.content
    assert standing(campaign) == (0, 0)


@pytest.mark.parametrize("name", templates())
def test_each_template_filled_in_has_its_own_layout(cast, campaign, signed_in, name):
    url = reverse("campaigns:import-template", args=[campaign.pk, name])
    blank = signed_in(cast.maker).get(url).getvalue().decode()
    (table,) = read(blank + templates()[name].example).tables
    assert table.layout == name.replace("-", "_")


def test_every_role_can_be_chosen_on_the_page():
    assert set(ROLES) == set(Role)


def test_through_the_api(cast, campaign, api):
    client = api(cast.maker, campaign)
    body = {"files": SimpleUploadedFile("odd.csv", ODD.encode()), "at_once": True}
    upload = client.post("uploads/", body, format="multipart").json()
    assert (upload["stage"], upload["preview"]["questions"][0]["subject"]) == ("blocked", "item")
    choices = {
        "columns": [{"role": "item", "header": "Bidule"}],
        "date_order": "dmy",
        "events": {"DBE": "failure"},
    }
    upload = client.post(f"uploads/{upload['id']}/revise/", choices).json()
    done = client.post(f"uploads/{upload['id']}/confirm/", {"revision": upload["revision"]}).json()
    assert standing(campaign) == (48, 1)
    (file,) = client.get(f"imports/{done['import_id']}/").json()["files"]
    assert client.get(f"imports/files/{file['id']}/download/").getvalue() == ODD.encode()


@pytest.mark.browser
def test_pasted_rows_are_mapped_previewed_and_imported(cast, campaign, open_page):
    page = open_page(cast.maker, 390)
    page.goto(reverse("campaigns:imports", args=[campaign.pk]))
    check_accessible(page)
    page.get_by_role("link", name="Import a log").click()
    page.get_by_label("Or paste rows").fill(at(ODD).replace(";", "\t"))
    check_accessible(page)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("radio", name="“Bidule”").check()
    page.get_by_role("button", name="Check again").click()
    page.get_by_label("Date order").select_option("dmy")
    page.get_by_label("“DBE” means").select_option("failure")
    check_accessible(page)
    page.get_by_role("button", name="Check again").click()
    check_accessible(page)
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_text("The files are imported.").wait_for()
    check_accessible(page)
    assert standing(campaign) == (48, 1)


@pytest.mark.parametrize("count", [0, MAX_FILES + 1])
def test_no_files_or_too_many_are_refused(cast, campaign, count):
    with pytest.raises(InputError, match="Give from 1 to"):
        uploads.start_upload(cast.maker, campaign, files(LOG) * count)
    assert not Upload.objects.exists()


def test_settings_cannot_change_once_the_import_has_begun(cast, campaign, long):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG), at_once=True)
    with pytest.raises(Conflict, match="has begun"):
        uploads.revise_upload(cast.maker, upload, Options(time_zone="Asia/Tokyo"))


def test_a_discarded_upload_cannot_be_confirmed(cast, campaign):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG))
    uploads.discard_upload(cast.maker, upload)
    with pytest.raises(Http404):
        uploads.confirm_upload(cast.maker, upload, upload.revision)


def test_an_upload_discarded_while_it_is_read_is_not_imported(cast, campaign, long, monkeypatch):
    upload = uploads.start_upload(cast.maker, campaign, files(LOG), Options(), at_once=True)
    parse_files = logs.parse_files

    def parse_and_discard(*arguments):
        assert uploads.discard_upload(cast.maker, upload)
        return parse_files(*arguments)

    monkeypatch.setattr(logs, "parse_files", parse_and_discard)
    work_on_upload.call(upload.pk, upload.revision)
    assert (standing(campaign), Upload.objects.count()) == ((0, 0), 0)


def test_an_upload_makes_room_only_by_dropping_one_that_has_ended(
    cast, campaign, long, monkeypatch
):
    monkeypatch.setattr(uploads, "MAX_UPLOADS_KEPT", 1)
    first = uploads.start_upload(cast.maker, campaign, files(LOG))
    with pytest.raises(Conflict, match="still waiting"):
        uploads.start_upload(cast.maker, campaign, files(LOG))
    work(first)
    second = uploads.start_upload(cast.maker, campaign, files(LOG))
    assert list(Upload.objects.all()) == [second]
