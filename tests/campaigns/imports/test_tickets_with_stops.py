"""A and B run from hour 0, and S is a spare. It is hour 100, so T* is 200 if nothing stops."""

import pytest

from campaigns.imports.export import export_file
from campaigns.models import Failure
from campaigns.services.corrections import correct
from campaigns.services.imports import logs
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.periods import stop_items
from importing import Options, Source, UnreadableError
from tests.campaigns.imports.support import added, approve_all, bring, files, standing
from tests.campaigns.services.test_stops import clock, fleet  # noqa: F401
from tests.cast import hour

TICKETS = "Ticket,Serial,Fault date,Restored\n"
SWAPS = "Ticket,Serial,Fault date,Restored,Replaced by,Swapped back\n"


@pytest.fixture
def send(cast, fleet):  # noqa: F811
    """Import a file. The preview must have shown the T* that it leads to, which is returned."""

    def send(text, user=cast.maker, **options):
        parsed = logs.parse_files(fleet.campaign, files(text), Options(**options))
        preview = logs.preview_import(user, fleet.campaign, parsed)
        send.last = bring(user, fleet.campaign, text, **options)
        assert round(preview["after"]["total_time"], 6) == fleet.time
        return fleet.time

    send.fleet = fleet
    return send


def test_tickets_take_their_downtime_off_periods_that_the_campaign_has(cast, send):
    assert send(TICKETS + "T-1,A,@10,@15\nT-2,B,@40,") == 200 - 5 - 60
    later = TICKETS + "T-1,A,@10,@15\nT-2,B,@40,@50\nT-3,A,@70,@72"
    assert send(later) == 200 - 5 - 10 - 2
    second = send.last
    assert added(second) == {"failures": 1, "stops_completed": 1, "repeated": 1}
    assert (send(later), send.last) == (183, None)
    withdraw_import(cast.buyer, second, reason="Wrong file")
    assert send.fleet.time == 135


def test_a_file_of_open_tickets_is_read_as_the_earlier_files_were(send):
    assert send(TICKETS + "T-1,A,@10,") == 200
    assert "no downtime is taken off" in " ".join(send.last.warnings)
    send(TICKETS + "T-1,A,@10,@15")
    assert send(TICKETS + "T-2,B,@40,") == 200 - 5 - 60


def test_a_changed_restoration_is_a_correction_and_an_old_row_undoes_none(cast, send):
    send(TICKETS + "T-1,A,@10,@40")
    assert send(TICKETS + "T-1,A,@10,@20") == 170
    approve_all(cast.buyer)
    assert send(TICKETS + "T-1,A,@10,@40") == 190
    correct(cast.buyer, Failure.objects.get(), {"stopped": False}, reason="It ran on")
    assert send(TICKETS + "T-1,A,@10,@30") == 200


@pytest.mark.parametrize("stop", [{"stopped": True}, {"end_period": True}])
def test_a_ticket_restores_the_item_of_a_failure_that_was_typed_in(send, stop):
    send.fleet.fail(send.fleet.a, 10.5, **stop)
    confirmed = frozenset({"near-failures-are-the-same"})
    assert send(TICKETS + "T-1,A,@10,@20", confirmed=confirmed) == 190.5


def test_a_ticket_swaps_a_spare_in_and_a_later_file_swaps_it_back(cast, send, evaluated):
    assert send(SWAPS + "T-1,A,@10,@12,S,\nT-2,B,@20,@21,,") == 197
    first = send.last
    send(SWAPS + "T-1,A,@10,@12,S,@60")
    assert send.fleet.earned(evaluated) == [50, 99, 48, 0]
    withdraw_import(cast.buyer, first, reason="Wrong file")
    assert send.fleet.earned(evaluated) == [100, 100, 0, 0]


def test_a_column_of_technicians_names_no_spares_but_a_mistyped_spare_is_refused(cast, send):
    assert send(SWAPS + "T-1,A,@10,@12,J. Doe,") == 198
    with pytest.raises(UnreadableError, match=r"row 3.*“S9”, which is not an item"):
        bring(cast.maker, send.fleet.campaign, SWAPS + "T-2,A,@30,@32,S,\nT-3,B,@40,@42,S9,")


def test_a_stop_in_agreed_time_waits_and_is_proposed_once(cast, send):
    send.fleet.agree(50)
    for _ in range(2):
        assert send(TICKETS + "T-1,A,@10,@15\nT-2,B,@60,@62") == 198
    approve_all(cast.buyer)
    assert send.fleet.time == 193


def test_an_export_gives_another_campaign_the_same_stops(cast, send, evaluated):
    fleet = send.fleet  # noqa: F811
    fleet.fail(fleet.a, 5)
    fleet.fail(fleet.a, 10, 12, replaced_by=fleet.s)
    fleet.fail(fleet.b, 20, 25)
    fleet.fail(fleet.b, 70, stopped=True)
    book = Source("campaign.xlsx", export_file(fleet.campaign, "campaign.xlsx").read())
    assert (
        logs.import_logs(
            cast.maker, fleet.campaign, logs.parse_files(fleet.campaign, [book], Options())
        )[0]
        is None
    )
    copy = cast.running()
    logs.import_logs(cast.maker, copy, logs.parse_files(copy, [book], Options()))
    assert standing(copy) == (10 + 88 + 65, 4)
    assert Failure.objects.get(campaign=copy, at=hour(10)).replaced_by.name == "S"


def test_a_ticket_may_name_a_spare_for_a_period_that_ends_at_the_failure(send):
    send.fleet.switch(stop_items, 10, "A")
    send("Serial,Start,End\nS,@11,@100")
    assert send(SWAPS + "T-1,A,@10,@11,S,") == 199


def test_swaps_back_that_depend_on_each_other_need_one_import(send):
    send(SWAPS + "T-1,A,@10,@10,S,\nT-2,B,@20,@20,A,")
    send(SWAPS + "T-1,A,@10,@10,S,@60\nT-2,B,@20,@20,A,@50")
    assert added(send.last) == {"stops_completed": 2}


def test_a_stated_stop_stays_open_across_a_pause(cast, send):
    text = (
        "Serial,Start,End\nT,@0,@20\nT,@30,@100",
        "Serial,Fault date,Item stopped,Restored\nT,@10,yes,",
    )
    bring(cast.maker, send.fleet.campaign, *text)
    assert send.fleet.time == 210


def test_an_open_ticket_on_the_edge_of_two_periods_keeps_its_item_down(cast, send):
    periods = "Serial,Start,End\nS,@0,@40\nS,@40,@80"
    bring(cast.maker, send.fleet.campaign, periods, TICKETS + "T-1,S,@10,@15\nT-2,S,@40,")
    assert send.fleet.time == 200 + 40 - 5
