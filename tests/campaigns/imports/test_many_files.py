"""The 200 files that the manual allows in an import."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from campaigns.forms import uploads as forms
from campaigns.forms.uploads import ChoicesForm
from campaigns.models import Upload
from campaigns.services.imports import uploads
from importing import Options
from tests.campaigns.imports.support import PERIODS, at, files, send_form, standing


def logs(count):
    """Each holds two hours of an item of its own."""
    return [
        SimpleUploadedFile(f"{n}.csv", at(f"{PERIODS}A{n},@0,@2,\n").encode()) for n in range(count)
    ]


@pytest.mark.slow
def test_200_files_go_through_the_pages(cast, campaign, signed_in):
    client = signed_in(cast.maker)
    sent = client.post(reverse("campaigns:new-upload", args=[campaign.pk]), {"files": logs(200)})
    assert "199.csv" in client.get(sent.url).text
    assert send_form(client, Upload.objects.get(), **{"import": ""}).stage == "done"
    assert standing(campaign) == (400, 0)


@pytest.mark.slow
def test_200_files_go_through_the_api(api, cast, campaign):
    body = {"files": logs(200), "at_once": True}
    assert api(cast.maker, campaign).post("uploads/", body, "multipart").json()["stage"] == "done"
    assert standing(campaign) == (400, 0)


def test_201_files_are_refused_with_the_true_reason(api, cast, campaign):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(cast.maker, "django.contrib.auth.backends.ModelBackend")
    browser.get(address := reverse("campaigns:new-upload", args=[campaign.pk]))
    page = browser.post(address, {"files": logs(201)})
    answer = api(cast.maker, campaign).post("uploads/", {"files": logs(201)}, "multipart")
    for response in (page, answer):
        assert (response.status_code, "at most 200 files" in response.text) == (400, True)
    assert "RELTEST_URL" not in page.text
    assert not Upload.objects.exists()


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"kept": ["1"] * 1001}, "more than 1,000 fields"),
        ({"pasted": "x" * 3_000_000}, "more than 2 MB of text"),
    ],
)
def test_other_forms_that_are_too_large_say_how(cast, campaign, signed_in, fields, reason):
    page = signed_in(cast.maker).post(reverse("campaigns:new-upload", args=[campaign.pk]), fields)
    assert (page.status_code, reason in page.text) == (400, True)


def test_files_with_the_same_columns_share_one_choice_for_each(cast, campaign, signed_in):
    texts = [f"item,start,end,Remark\n{item},@0,@2,x\n" for item in "AB"]
    client, upload = (
        signed_in(cast.maker),
        uploads.start_upload(cast.maker, campaign, files(*texts)),
    )
    for role in ("site", "ignore"):
        upload = send_form(client, upload, column_0_3=role)
        assert [choice["role"] for choice in upload.choices["columns"]] == [role]
    assert "same columns as in log1.csv" in client.get(upload.get_absolute_url()).text


def test_the_form_keeps_to_its_fields_and_loses_no_choice(cast, campaign, signed_in, monkeypatch):
    texts = [f"item,start,end,Remark {item}\n{item},@0,@2,x\n" for item in "ABC"]
    client = signed_in(cast.maker)
    upload = uploads.start_upload(cast.maker, campaign, files(*texts), Options())
    upload = send_form(client, upload, column_2_3="site")
    monkeypatch.setattr(forms, "MAX_FIELDS", 20)
    assert len(ChoicesForm(upload=upload).fields) == 20
    assert [each["header"] for each in send_form(client, upload).choices["columns"]] == ["Remark C"]
