"""The background worker. One is active at a time; any others stand by.

So a task that is marked as running when a worker takes over was interrupted, and is run again.
"""

import logging
import time
from collections.abc import Callable

from django.core.management import call_command
from django.db import close_old_connections, connection
from django.utils.crypto import get_random_string
from django_tasks import TaskResultStatus
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from accounts.database import CONNECTION_ERRORS, MAX_ATTEMPTS, RETRY_SECONDS
from campaigns.kept_files import discard_old_files
from campaigns.reminders import send_reminders
from campaigns.reversals.checkpoints import save_checkpoints
from reltest_site.locks import Lock, exclusive
from reltest_site.serving.pulse import beating

log = logging.getLogger("reltest.worker")

POLL_SECONDS = 0.25
DAYS_KEPT = 7


class Runner(Worker):
    def run_task(self, db_task_result: DBTaskResult) -> None:
        """A task whose connection is cut has not failed: it stays marked as running."""
        set_failed = db_task_result.set_failed

        def unless_cut_off(exc: BaseException) -> None:
            if isinstance(exc, CONNECTION_ERRORS):
                raise exc
            set_failed(exc)

        db_task_result.set_failed = unless_cut_off  # type: ignore[method-assign]
        super().run_task(db_task_result)


def work() -> None:
    """Run tasks until a signal comes, waiting out any absence of the database."""
    runner = Runner(
        queue_names=["*"],
        excluded_queue_names=[],
        backend_name="default",
        batch=False,
        interval=0,
        startup_delay=False,
        max_tasks=0,  # Each call of run() then returns after one task at most.
        worker_id=get_random_string(32),
    )
    runner.configure_signals()
    while runner.running:
        try:
            with exclusive(Lock.WORKER) as confirm_lock, beating():
                log.info("taking tasks")
                resume_interrupted_tasks()
                _take_tasks(runner, confirm_lock)
        except CONNECTION_ERRORS as error:
            log.warning("waiting for the database: %s", " ".join(str(error).split()))
            connection.close()
            time.sleep(RETRY_SECONDS)


def resume_interrupted_tasks() -> None:
    for task in DBTaskResult.objects.running():
        if len(task.worker_ids) < MAX_ATTEMPTS:
            log.warning("task %s (%s) was interrupted; running it again", task.id, task.task_path)
            task.status = TaskResultStatus.READY
            task.save(update_fields=["status"])
        else:
            # It may be the task itself that kills its worker, by exhausting the memory.
            log.error("task %s (%s) was interrupted too often; giving up", task.id, task.task_path)
            task.set_failed(InterruptedError(f"interrupted {MAX_ATTEMPTS} times"))


def tidy() -> None:
    call_command("prune_db_task_results", queue_name="*", min_age_days=DAYS_KEPT, verbosity=0)
    call_command("clearsessions")
    discard_old_files()


# Done while no task waits, each every so many seconds.
CHORES = {tidy: 3600, send_reminders: 3600, save_checkpoints: 60}


def _take_tasks(runner: Worker, confirm_lock: Callable[[], object]) -> None:
    due = dict.fromkeys(CHORES, time.monotonic())
    while runner.running:
        confirm_lock()
        close_old_connections()
        # A look first: claiming a task takes SQLite's write lock even when there is none.
        if DBTaskResult.objects.ready().exists():
            runner.run()
        elif chore := next((chore for chore in due if due[chore] <= time.monotonic()), None):
            chore()
            due[chore] = time.monotonic() + CHORES[chore]
        else:
            time.sleep(POLL_SECONDS)
