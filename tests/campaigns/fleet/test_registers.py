import pytest

from campaigns.fleet.facts import live_items
from campaigns.imports.export import export_file
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.periods import open_periods
from importing import Layout, UnreadableError
from tests.campaigns.imports.support import added, answers_to, bring, standing
from tests.cast import hour

REGISTER = """Serial number,Site,Status,Firmware,Colour
A,Hill,In service,1.10,grey
B,Port,Spare,2,
C,,Retired,,green
"""
LISTED = {
    "A": ("Hill", {"Firmware": "1.10", "Colour": "grey"}, False, False),
    "B": ("Port", {"Firmware": "2"}, True, False),
    "C": ("", {"Colour": "green"}, False, True),
}


def listed(campaign):
    rows = live_items(campaign).values_list("name", "site", "attributes", "spare", "retired")
    return {name: tuple(values) for name, *values in rows}


def running(campaign):
    return sorted(open_periods(campaign).values_list("item__name", flat=True))


def test_a_list_gives_sites_attributes_and_marks_and_starts_no_spare(cast, campaign):
    bring(cast.maker, campaign, REGISTER, in_service_from=hour(0).timestamp())
    assert (listed(campaign), running(campaign)) == (LISTED, ["A"])
    assert bring(cast.maker, campaign, REGISTER) is None
    bring(cast.maker, campaign, "item\nA\nB\nC", in_service_from=hour(0).timestamp())
    assert running(campaign) == ["A"]


def test_a_later_list_changes_details_and_can_be_withdrawn(cast, campaign):
    bring(cast.maker, campaign, REGISTER)
    later = bring(cast.buyer, campaign, "item,location,firmware\nA,Port,3\nB,,2")
    assert added(later) == {"items_changed": 1}
    assert listed(campaign)["A"] == ("Port", {"Firmware": "3", "Colour": "grey"}, False, False)
    withdraw_import(cast.buyer, later, reason="The wrong file")
    assert (listed(campaign), standing(campaign)) == (LISTED, (0, 0))


def test_a_date_of_installation_does_not_start_a_spare(cast, campaign):
    text = "Serial,Installed,Site,Status\nA,@0,Hill,Active\nB,@0,Store,Spare\nC,,Store,Spare"
    record = bring(cast.maker, campaign, text)
    assert running(campaign) == ["A"]
    assert listed(campaign)["B"] == listed(campaign)["C"] == ("Store", {}, True, False)
    assert any("not put in service: 1" in warning for warning in record.warnings)
    with pytest.raises(UnreadableError, match="A is listed as retired"):
        bring(cast.maker, campaign, "item,status\nA,retired")


def test_a_column_that_may_be_a_log_is_asked_about(cast, campaign):
    [answer] = answers_to(cast.maker, campaign, "item,site,xyz\nA,Hill,burnt out\nB,Port,failed")
    assert list(answer["layouts"].values()) == [Layout.ITEMS]


@pytest.mark.parametrize("name", ["items.csv", "campaign.xlsx"])
def test_an_export_comes_back_whatever_the_attributes_are_called(cast, campaign, name):
    odd = "item,attribute: Hours,attribute: Failed at,attribute: Failures\nA,120,2024-01-05,=1\n"
    bring(cast.maker, campaign, REGISTER, odd)
    other = cast.running()
    bring(cast.maker, other, export_file(campaign, name).read())
    assert listed(other)["A"][1]["Failures"] == "=1"
    assert (listed(other), standing(other)) == (listed(campaign), (0, 0))
