import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accounts.errors import Conflict
from analysis import trials as analysed
from campaigns.audit.verify import campaign_faults
from campaigns.models import Attachment, Trial
from campaigns.services.approvals import approve
from campaigns.services.campaigns import start_campaign
from campaigns.services.corrections import correct, void
from campaigns.services.requirements import add_criterion
from campaigns.services.schedules import draw_failures
from campaigns.services.trials import record_trial, record_trials
from importing.simulation.trials import TrialRow
from plans.simulation.duration import Activity, DurationPlan
from plans.text import InputError
from tests.campaigns.acceptance.cases import assessment, draw, finding

DETECTION = "Detection probability"


def missed(*numbers):
    return [TrialRow(analysed.Trial(number, False)) for number in numbers]


def test_a_result_sent_again_is_stored_once_and_another_is_refused(cast, drawn):
    first = record_trial(cast.maker, drawn, analysed.Trial(1, False))
    assert record_trial(cast.maker, drawn, analysed.Trial(1, False)) == first
    with pytest.raises(Conflict, match="another result"):
        record_trial(cast.maker, drawn, analysed.Trial(1, True))


def test_many_trials_are_all_or_nothing_with_every_fault_listed(cast, drawn):
    rows = [*missed(1, 31), TrialRow(analysed.Trial(1, True))]
    with pytest.raises(InputError, match=r"(?s)31 is not in the schedule.*1 already has"):
        record_trials(cast.maker, drawn, rows)
    assert not Trial.objects.exists()
    assert [record_trials(cast.maker, drawn, missed(*some)) for some in ([1, 2], [2, 3])] == [2, 1]
    assert list(campaign_faults(drawn)) == []


@pytest.mark.parametrize(
    "change",
    [
        lambda user, trial: correct(user, trial, {"detected": True}, reason="Misread."),
        lambda user, trial: void(user, trial, reason="Wrong card."),
    ],
)
def test_a_suppliers_change_to_a_result_waits_for_approval(cast, drawn, change):
    record_trials(cast.buyer, drawn, missed(1, 2, 3, 4, 5))
    correction = change(cast.maker, Trial.objects.get(number=5))
    assert finding(drawn, DETECTION).verdict == "reject"
    approve(cast.buyer, correction, reason="Seen.")
    assert finding(drawn, DETECTION).verdict == "continue"


def test_a_correction_out_of_range_is_refused(cast, drawn):
    trial = record_trial(cast.maker, drawn, analysed.Trial(1, True, 1))
    with pytest.raises(InputError, match="must lie between"):
        correct(cast.buyer, trial, {"repair_minutes": -1}, reason="Slip.")


def test_the_correction_form_changes_only_what_was_edited(cast, drawn, signed_in):
    trial = record_trial(cast.maker, drawn, analysed.Trial(1, False, 2))
    sent = {"detected": "False", "units": 2, "remarks": "Late alarm.", "reason": "Added."}
    url = reverse("campaigns:correct", args=[drawn.pk, "trial", trial.pk])
    signed_in(cast.maker).post(url, sent | {"version": trial.version})
    assert Trial.objects.values_list("detected", "remarks").get() == (False, "Late alarm.")


def test_a_second_stage_calls_for_a_further_draw(cast, drawn):
    rows = [TrialRow(analysed.Trial(n, True, 1, {"repair": 99.0 * (n % 2)})) for n in range(1, 31)]
    record_trials(cast.maker, drawn, rows)
    assert assessment(drawn).trials_needed == 42


def test_an_extended_test_calls_for_a_further_draw_and_ends_on_it(cast):
    def record(numbers, minutes):
        rows = [TrialRow(analysed.Trial(n, True, 1, {"repair": minutes})) for n in numbers]
        record_trials(cast.maker, campaign, rows)

    campaign = cast.draft(plan=None)
    add_criterion(cast.buyer, campaign, DurationPlan(Activity.REPAIR, 30, 0.05, 2, 15))
    start_campaign(cast.buyer, campaign)
    draw(cast, campaign)
    record(range(1, 30), 30.0)
    record([30], 510.0)  # The mean is 46, and N = 4 × 1.6449² × (480²/30) / 30² = 92.3.
    assert (assessment(campaign).trials_needed, assessment(campaign).trials_to_draw) == (93, 63)
    assert "The test was extended" in assessment(campaign).sentence
    draw_failures(cast.buyer, campaign, 63)
    record(range(31, 94), 30.0)
    assert assessment(campaign).conclusion == "accept"


def test_the_downloaded_worksheet_can_be_filled_in_and_uploaded(cast, drawn, signed_in):
    record_trial(cast.maker, drawn, analysed.Trial(1, True, 2, {"repair": 1.125}), remarks="=1+1")
    client = signed_in(cast.maker)
    lines = client.get(reverse("campaigns:worksheet-file", args=[drawn.pk])).text.splitlines()
    assert lines[1].endswith(",yes,2,,,1.125,,'=1+1")
    assert not any(",=M1" in line for line in lines)
    lines[2] = lines[2].removesuffix(",,,,,,,") + ",no,,,,40,,"
    file = SimpleUploadedFile("filled.csv", "\n".join(lines).encode())
    client.post(reverse("campaigns:upload-trials", args=[drawn.pk]), {"file": file})
    assert list(Trial.objects.values_list("number", "repair_minutes")) == [(1, 1.125), (2, 40)]
    assert Attachment.objects.get().name == "filled.csv"


def test_the_list_of_trials_makes_no_query_for_each(
    cast, drawn, signed_in, django_assert_max_num_queries
):
    record_trials(cast.buyer, drawn, missed(*range(1, 31)))
    client, url = signed_in(cast.auditor), reverse("campaigns:simulation", args=[drawn.pk])
    client.get(url)
    with django_assert_max_num_queries(20):
        assert "Trial 30" in client.get(url).text


def test_a_file_of_trials_that_are_all_known_leaves_no_trace(cast, drawn):
    record_trials(cast.maker, drawn, missed(1, 2))
    drawn.refresh_from_db()
    head, file = drawn.audit_head, SimpleUploadedFile("trials.csv", b"The same again")
    assert record_trials(cast.maker, drawn, missed(1, 2), file=file) == 0
    drawn.refresh_from_db()
    assert (drawn.audit_head, Attachment.objects.count()) == (head, 0)
