from datetime import timedelta

from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from accounts.mail import deliver
from reltest_site.serving.worker import resume_interrupted_tasks, tidy


def task(**state):
    queued = DBTaskResult.objects.filter(pk=deliver.enqueue("a@example.org", "News", "Text").id)
    queued.update(**state)
    return queued


def test_an_interrupted_task_is_run_again_but_not_for_ever(db):
    tasks = [task(status="RUNNING", worker_ids=["w"] * attempts) for attempts in (1, 2, 3)]
    tasks.append(task(status="SUCCESSFUL", worker_ids=["w"]))
    resume_interrupted_tasks()
    assert [each.get().status for each in tasks] == ["READY", "READY", "FAILED", "SUCCESSFUL"]


def test_finished_tasks_are_pruned_after_a_week(db):
    now = timezone.now()
    tasks = [
        task(status="SUCCESSFUL", finished_at=now - timedelta(days=8)),
        task(status="FAILED", finished_at=now - timedelta(days=8)),
        task(status="SUCCESSFUL", finished_at=now - timedelta(days=6)),
        task(enqueued_at=now - timedelta(days=30)),
    ]
    tidy()
    assert [each.exists() for each in tasks] == [False, False, True, True]
