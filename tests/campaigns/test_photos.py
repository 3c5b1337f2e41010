from io import BytesIO
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from campaigns import photos
from campaigns.models import Attachment, Failure, KeptFile
from campaigns.services.attachments import attach
from tests.cast import hour
from tests.photos import photo

ORIENTATION, MAKER = 0x0112, 0x010F
SVG = b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'


def test_a_photo_is_shown_upright_and_with_nothing_but_its_pixels(cast, fail, signed_in):
    exif = Image.Exif()
    exif[ORIENTATION], exif[MAKER] = 6, "Secret camera"  # 6: turn it clockwise
    sent = photo(size=(960, 480), exif=exif, comment=b"Secret remark").read() + b"Secret tail"
    stored = attach(cast.maker, fail(5), SimpleUploadedFile("mast.jpg", sent))
    client = signed_in(cast.auditor)
    url = reverse("campaigns:photo", args=[stored.campaign_id, stored.pk, "small"])
    response = client.get(url)
    shown = Image.open(BytesIO(response.content))
    assert (response["Content-Type"], shown.size) == ("image/jpeg", (240, 480))
    assert shown.getpixel((120, 10))[0] > 200 > shown.getpixel((120, 470))[0]  # left is now top
    assert b"Secret" not in response.content
    assert client.get(url, headers={"If-None-Match": response["ETag"]}).status_code == 304
    original = client.get(stored.get_absolute_url())
    assert original["Content-Disposition"].startswith("attachment")
    assert b"".join(original) == sent


def test_an_iphones_format_is_shown_upright():
    """The file is 128 by 64, red on its left, and marked to be turned clockwise."""
    heic = Path(__file__).with_name("made-up-photo.heic").read_bytes()
    shown = Image.open(BytesIO(photos.as_jpeg(heic, photos.Size.SMALL)))
    assert shown.size == (64, 128)
    assert shown.getpixel((32, 5))[0] > 200


def test_only_sound_raster_images_of_a_bounded_size_are_shown():
    bomb = BytesIO()
    Image.new("1", (8001, 8000)).save(bomb, "PNG")
    assert not any(map(photos.is_photo, (SVG, b"%!PS-Adobe-3.0 EPSF-3.0", bomb.getvalue())))
    whole = photo(size=(400, 400), kind="PNG").read()
    assert photos.as_jpeg(whole, photos.Size.SMALL)
    assert photos.as_jpeg(whole[:20], photos.Size.SMALL) is None


@pytest.fixture
def log(cast, item, signed_in):
    url = reverse("campaigns:log-failure", args=[item.campaign_id])
    return lambda user=cast.maker, **data: signed_in(user).post(url, {"at": hour(1)} | data)


def test_files_survive_refusals_until_the_form_is_accepted(cast, log):
    page = log(item="unknown", file=[photo("one.jpg"), photo("two.jpg")]).text
    one, two = KeptFile.objects.order_by("name").values_list("token", flat=True)
    assert f'name="kept" value="{one}" checked' in page
    assert page.count("data:image/jpeg") == 2
    assert "has expired" in log(cast.buyer, item="A", kept=[one]).text  # It is not theirs.
    assert one in log(item="A", at="2999-01-01T00:00", kept=[one, two]).text  # by the service
    assert not Failure.objects.exists()
    log(item="A", kept=[one], file=photo("three.jpg"))
    assert [(file.name, file.is_photo) for file in Attachment.objects.all()] == [
        ("one.jpg", True),
        ("three.jpg", True),
    ]
    assert list(KeptFile.objects.values_list("name", flat=True)) == ["two.jpg"]


def test_a_failure_and_its_files_are_stored_together_or_not_at_all(cast, item, api, monkeypatch):
    def send(*files):
        body = {"item": "A", "at": hour(1).isoformat(), "files": files}
        return api(cast.maker, item.campaign).post("failures/", body, format="multipart")

    monkeypatch.setattr("campaigns.services.attachments.MAX_ATTACHMENT", 2000)
    assert send(photo(), SimpleUploadedFile("long.txt", b"x" * 2001)).status_code == 400
    assert (Failure.objects.count(), Attachment.objects.count()) == (0, 0)
    assert send(photo(), SimpleUploadedFile("drawing.jpg", SVG)).json()["number"] == 1
    assert [file.is_photo for file in Attachment.objects.all()] == [True, False]
