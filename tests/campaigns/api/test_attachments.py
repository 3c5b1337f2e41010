import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from campaigns.models import Attachment
from tests.api import refusal

ABC_SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180


def upload(client, item, content=b"abc"):
    file = SimpleUploadedFile("page.html", content, "text/html")
    values = {"record_kind": "item", "record_id": item.pk, "file": file}
    return client.post("attachments/", values, format="multipart")


def test_a_file_is_stored_once_and_served_only_as_a_download(maker, buyer, item):
    assert [upload(maker, item).status_code for _ in range(2)] == [201, 200]
    [listed] = buyer.get(f"attachments/?record_kind=item&record_id={item.pk}").json()["results"]
    assert (listed["size"], listed["sha256"]) == (3, ABC_SHA256)
    response = buyer.get(f"attachments/{listed['id']}/download/", headers={"Accept": "text/html"})
    assert b"".join(response.streaming_content) == b"abc"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == 'attachment; filename="page.html"'


@pytest.mark.parametrize(("size", "status"), [(0, 400), (20 * 2**20 + 1, 400), (22 * 2**20, 413)])
def test_an_empty_or_oversized_file_is_refused(maker, item, size, status):
    assert refusal(upload(maker, item, b"x" * size))[0] == status
    assert not Attachment.objects.exists()


def test_a_record_of_another_campaign_takes_no_file(api, cast, item):
    assert refusal(upload(api(cast.maker, cast.running()), item)) == (400, "record_id", None)
