"""A column called `type` may tell events, types of failure, or both."""

import pytest

from importing.options import Event
from tests.importing.support import read

TIME = "item,start,end\nA,2024-01-01,2024-04-01"


@pytest.mark.parametrize(
    ("words", "failing", "ignored", "types"),
    [
        ("fan Fan défaut", "fan", "", ["fan", "Fan", "défaut"]),
        ("fan fan", "fan", "", ["fan", "fan"]),
        ("fan relay visit", "fan relay", "visit", ["fan", "relay"]),
        ("CM CM PM", "CM", "PM", ["", ""]),
        ("failure panne", "", "", ["", ""]),
    ],
)
def test_words_stated_to_be_failures_stay_their_types(words, failing, ignored, types):
    rows = "".join(f"\nA,2024-02-1{day},{word}" for day, word in enumerate(words.split()))
    events = dict.fromkeys(failing.split(), Event.FAILURE)
    events |= dict.fromkeys(ignored.split(), Event.IGNORE)
    details = read(TIME, "item,at,type" + rows, events=events).log.failures.details
    assert [each.failure_type for each in details] == types
