from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from campaigns.models import Attachment, Campaign, Correction, Failure
from campaigns.services import attachments
from campaigns.services.campaigns import close_campaign
from campaigns.services.corrections import void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from tests.cast import hour

FAILURE = {"item": "a", "at": "2024-01-01T05:00", "description": "The fan stalled"}


@pytest.fixture
def send(cast, signed_in):
    def post(campaign, name, data, *args):
        address = reverse(f"campaigns:{name}", args=[campaign.pk, *args])
        return signed_in(cast.maker).post(address, data, follow=True)

    return post


@pytest.fixture
def in_paris(cast):
    return add_items(cast.maker, cast.running(time_zone="Europe/Paris"), ["A"])[0]


def test_one_form_makes_a_campaign_with_its_plan(cast, signed_in):
    data = {
        "name": "Lot 1",
        "equipment": "Radio",
        "supplier": "making  works",
        "m0": "500",
        "stated": "m0",
        "unit": "Days",
        "plan": "5:3",
        "time_zone": "UTC",
        "validity_test": "preferred",
        "confidence": "0.9",
        "further_classes": "Software: cured by a restart",
        "consequences": "Outage\r\n\r\nNoise",
    }
    page = signed_in(cast.buyer).post(reverse("campaigns:new"), data, follow=True)
    campaign = Campaign.objects.get()
    assert (campaign.supplier, campaign.unit) == (cast.maker.organisation, "d")
    assert campaign.further_classes == {"Software": "cured by a restart"}
    assert campaign.consequences == ["Outage", "Noise"]
    assert page.context["view"].requirements[0].plan["max_time"] == 1550


def test_a_form_sent_twice_is_carried_out_once(campaign, item, send):
    first, again = (
        send(campaign, "log-failure", FAILURE | {"csrfmiddlewaretoken": "one"}) for _ in range(2)
    )
    assert again.redirect_chain == first.redirect_chain
    assert "already been sent" in again.text
    assert Failure.objects.count() == 1


@pytest.mark.parametrize("change", [{"csrfmiddlewaretoken": "two"}, {"description": "A fuse"}])
def test_a_fresh_or_edited_form_is_not_taken_for_a_repeat(campaign, item, send, change):
    for data in ({}, change):
        send(campaign, "log-failure", FAILURE | {"csrfmiddlewaretoken": "one"} | data)
    assert Failure.objects.count() == 2


def test_a_refused_form_keeps_what_was_typed(cast, campaign, item, send):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(9))
    page = send(campaign, "log-failure", FAILURE).text
    assert "The campaign is closed" in page
    assert "The fan stalled" in page


def test_an_oversized_file_undoes_the_whole_form(campaign, item, send, monkeypatch):
    monkeypatch.setattr(attachments, "MAX_ATTACHMENT", 4)
    page = send(
        campaign, "log-failure", FAILURE | {"file": SimpleUploadedFile("big.bin", b"12345")}
    )
    assert "big.bin is empty, or larger than 20 MB" in page.text
    assert not Failure.objects.exists()


def test_an_attachment_is_only_ever_a_download(campaign, item, send, client):
    page = SimpleUploadedFile("évidence.html", b"<script>1</script>", "text/html")
    send(campaign, "log-failure", FAILURE | {"file": page})
    response = client.get(Attachment.objects.get().get_absolute_url())
    assert response.getvalue() == b"<script>1</script>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment;")


def test_a_repeated_local_time_is_its_first_occurrence(in_paris, send):
    page = send(in_paris.campaign, "log-failure", FAILURE | {"at": "2024-10-27T02:30"})
    assert Failure.objects.get().at == datetime(2024, 10, 27, 0, 30, tzinfo=UTC)
    assert "2024-10-27 02:30+02:00" in page.text


@pytest.mark.parametrize(
    ("at", "cause"),
    [
        ("2024-03-31T02:30", "does not exist"),
        ("0001-01-01T00:00", "Enter a date"),
        ("x", "Enter a date"),
    ],
)
def test_an_impossible_time_is_refused(in_paris, send, at, cause):
    assert cause in send(in_paris.campaign, "log-failure", FAILURE | {"at": at}).text


def test_correcting_one_field_leaves_an_inexpressible_time_alone(cast, in_paris, send):
    second_occurrence = datetime(2024, 10, 27, 1, 30, 5, 250, tzinfo=UTC)
    failure = log_failure(cast.maker, in_paris, at=second_occurrence)
    data = FAILURE | {"item": "A", "at": "2024-10-27T02:30:05", "reason": "Added."}
    send(in_paris.campaign, "correct", data | {"version": failure.version}, "failure", failure.pk)
    assert Correction.objects.get().new == {"description": "The fan stalled"}


def test_a_void_failure_sent_again_is_not_said_to_count(cast, campaign, item, send):
    ticket = FAILURE | {"reference": "T-1"}
    assert "counts from now on" in send(campaign, "log-failure", ticket).text
    void(cast.buyer, Failure.objects.get(), reason="Not ours.")
    page = send(campaign, "log-failure", ticket).text
    assert ("not added again" in page, "counts from now on" in page) == (True, False)


def test_editing_a_draft_keeps_values_that_its_lists_do_not_offer(cast, signed_in):
    draft = cast.draft(confidence=0.85, time_zone="CET")
    page = signed_in(cast.buyer).get(reverse("campaigns:edit", args=[draft.pk])).text
    assert 'value="0.85" selected' in page
    assert 'value="CET" selected' in page
