"""What becomes of a message, with a real mail server."""

from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from accounts.mail import deliver, queue, send_later
from accounts.models import Mail
from tests.accounts.steps import whole_database
from tests.mail_server import CUT


def send():
    send_later(["a@example.org"], "Lot 7:\nnews", "The verdict has changed.")


def outcome():
    return Mail.objects.values_list("state", "attempts", "cause").get()


def test_a_message_that_was_taken_is_recorded_and_its_text_erased(server, work):
    send()
    assert server.offered == []
    work()
    [message] = server.taken
    assert (message["To"], message["Subject"]) == ("a@example.org", "[reltest] Lot 7: news")
    assert outcome() == ("sent", 1, "")
    assert "Lot 7" not in whole_database()
    assert "verdict has" not in whole_database()


def test_what_is_rolled_back_is_not_sent(server, work):
    with transaction.atomic():
        send()
        transaction.set_rollback(True)
    work()
    assert server.offered == []


def test_the_task_of_the_first_release_still_sends(server, work):
    deliver.enqueue("a@example.org", "News", "Text")
    assert DBTaskResult.objects.get().task_path == "accounts.mail.deliver"
    work()
    assert len(server.taken) == 1


def test_a_deferred_message_waits_its_time_and_arrives_once(server, work):
    server.script["DATA"] += ["451 Try later", CUT]
    send()
    work()
    work(seconds=59)
    assert outcome() == ("waiting", 1, "deferred")
    work(seconds=1)
    assert outcome() == ("waiting", 2, "cut")
    work(minutes=2)
    work(days=1)
    assert (outcome(), len(server.taken)) == (("sent", 3, ""), 1)
    assert len({message["Message-ID"] for message in server.offered}) == 1


def test_the_delays_grow_and_come_to_an_end(server, work):
    server.script["MAIL"] += ["421 Busy"] * 30
    send()
    work()
    delays = []
    while due_at := Mail.objects.get().due_at:
        delays.append((due_at - timezone.now()) // timedelta(minutes=1))
        work(minutes=delays[-1])
    assert delays == [1, 2, 4, 8, 16, 32, 64, 128] + [240] * 16
    assert outcome() == ("failed", 25, "deferred")


def test_a_refusal_is_logged_with_its_cause_and_not_tried_again(server, work, caplog):
    server.script["RCPT"].append("550 No such user")
    send()
    work()
    work(days=1)
    assert (outcome(), server.taken) == (("failed", 1, "recipient"), [])
    [line] = [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]
    assert "to a@example.org has failed" in line
    assert line.endswith("refused the recipient's address. (550 No such user)")


def test_a_task_that_runs_twice_sends_once(server, work):
    send()
    queue.attempt.enqueue(Mail.objects.get().pk, 0)
    work()
    assert len(server.taken) == 1


def test_an_attempt_with_no_outcome_is_repeated_only_after_ten_minutes(server, work, monkeypatch):
    def killed(message):
        raise SystemExit

    send()
    with monkeypatch.context() as patch, pytest.raises(SystemExit):  # noqa: PT012
        patch.setattr(queue, "transmit", killed)
        work()
    queue.attempt.enqueue(Mail.objects.get().pk, 0)  # as the next worker does
    work(minutes=9)
    assert server.offered == []
    work(minutes=1)
    assert outcome() == ("sent", 1, "")


def test_a_message_that_lost_its_task_is_picked_up(server, work):
    send()
    DBTaskResult.objects.all().delete()
    work(hours=1)
    queue.requeue_overdue()
    work()
    assert len(server.taken) == 1


def test_a_fault_of_ours_neither_hides_a_message_nor_repeats_it(server, work, monkeypatch):
    monkeypatch.setattr(queue.Handler, "note_sent", lambda self: 1 / 0)
    send()
    work()
    monkeypatch.setattr(queue.Handler, "body", lambda self: 1 / 0)
    send()
    work()
    states = Mail.objects.order_by("pk").values_list("state", "cause")
    assert list(states) == [("sent", ""), ("failed", "unexpected")]


def test_messages_are_forgotten_after_thirty_days(server, work):
    send()
    for days, left in ((30, 1), (1, 0)):
        work(days=days)
        queue.tidy_mail()
        assert Mail.objects.count() == left
