import pytest
from playwright.sync_api import expect

from campaigns.models import Attachment, Classification
from campaigns.services.classifications import propose_classification
from tests.browser import check_accessible, go, send
from tests.photos import photo
from tests.routes.world import MISUSE

pytestmark = pytest.mark.browser


def chosen(name):
    return {"name": name, "mimeType": "image/jpeg", "buffer": photo(size=(800, 600)).read()}


def test_photos_from_a_phone_become_evidence_that_is_questioned_and_decided(
    transactional_db, cast, item, fail, open_page
):
    maker = open_page(cast.maker, width=390)
    maker.goto(f"{item.campaign.get_absolute_url()}failures/log/")
    for name in ("first.jpg", "blurred.jpg"):
        maker.get_by_label("Take a photo").set_input_files(chosen(name))
    expect(maker.locator(".thumbnails canvas")).to_have_count(2)
    check_accessible(maker)
    maker.get_by_role("button", name="Remove blurred.jpg").click()
    send(maker, "Log the failure", {"Item": "unknown"})
    expect(maker.get_by_label("first.jpg")).to_be_checked()
    maker.get_by_label("Photos and files").set_input_files(chosen("second.jpg"))
    send(maker, "Log the failure", {"Item": "A"})
    assert [file.name for file in Attachment.objects.all()] == ["first.jpg", "second.jpg"]
    maker.get_by_role("button", name="Enlarge first.jpg").click()
    expect(maker.get_by_alt_text("first.jpg", exact=True)).to_have_js_property("naturalWidth", 800)
    maker.get_by_role("button", name="Close").click()
    go(maker, "Record the repair")
    send(maker, "Save", {"What the repair found": "A cracked case"})
    go(maker, "Misuse")
    send(maker, "Propose the exclusion", {"The stress": "Dropped", "Evidence": "The case"})
    propose_classification(cast.maker, fail(2), failure_class="misuse", **MISUSE)

    buyer = open_page(cast.buyer)
    buyer.goto(f"{item.campaign.get_absolute_url()}approvals/")
    go(buyer, "Review 2 proposals")
    expect(buyer.get_by_text("A cracked case")).to_be_visible()
    send(buyer, "Ask for more evidence", {"Your reason": "From what height?"})
    expect(buyer.get_by_text("Proposal 2 of 2")).to_be_visible()
    send(buyer, "Decline", {"Your reason": "No dent"})

    maker.goto("/")
    go(maker, "Answer")
    send(maker, "Send the answer", {"Your answer": "Two metres"})
    maker.goto("/")
    go(maker, "Dismiss", "button")
    expect(maker.get_by_text("No dent")).to_have_count(0)
    go(buyer, "Approvals")
    go(buyer, "Review 1 proposal")
    send(buyer, "Approve", {"Your reason": "Beyond the limit"})
    assert sorted(Classification.objects.values_list("state", flat=True)) == [
        "approved",
        "declined",
    ]
