"""The upload page gives the figures that the reader's own tests expect of each file."""

import pytest

from campaigns.services.imports import uploads
from importing import Options
from tests.campaigns.imports.support import files, send_form, standing
from tests.importing.support import csv, utc
from tests.importing.test_questions import CASES
from tests.importing.test_shapes import SHAPES

LONG_AGO = Options(started_at=utc("2010-01-01"))


@pytest.mark.parametrize("name", SHAPES)
def test_a_shape_gives_the_same_figures(cast, campaign, name):
    text, (_items, hours, failures) = SHAPES[name]
    uploads.start_upload(cast.maker, campaign, files(csv(text)), LONG_AGO, at_once=True)
    assert standing(campaign) == pytest.approx((hours, failures))


@pytest.mark.parametrize("name", ["cancelled", "a month twice", "two sites", "two amounts"])
def test_an_answer_on_the_page_holds_until_the_import(cast, campaign, signed_in, name):
    texts, _options, word, (figures, *_others) = CASES[name]
    upload = uploads.start_upload(cast.maker, campaign, files(*map(csv, texts)), at_once=True)
    client = signed_in(cast.maker)
    assert word.lower() in client.get(upload.get_absolute_url()).text.lower()
    assert standing(campaign) == (0, 0)
    upload = send_form(client, upload, answer_0="0")
    upload = send_form(client, upload)
    send_form(client, upload, **{"import": ""})
    assert standing(campaign) == figures


def test_only_what_is_said_of_a_kind_of_file_is_remembered(cast, campaign):
    confirmed = frozenset({"repeated-rows-add-up", "meter-jumps-are-real"})
    header = "Unit,Month,Hours\n"
    first = files(header + "A,2024-01,5\n")
    uploads.start_upload(cast.maker, campaign, first, Options(confirmed=confirmed), at_once=True)
    later = uploads.start_upload(cast.maker, campaign, files(header + "A,2024-02,5\n"))
    assert later.choices["confirmed"] == ["repeated-rows-add-up"]
