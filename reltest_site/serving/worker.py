"""The background worker. One is active at a time; any others stand by.

So a task that is marked as running when a worker takes over was interrupted, and is run again.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from django.core.management import call_command
from django.db import close_old_connections, connection, transaction
from django.db.models import Q
from django.utils.crypto import get_random_string
from django_tasks import TaskResultStatus
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from accounts.database import CONNECTION_ERRORS, MAX_ATTEMPTS, RETRY_SECONDS
from accounts.mail import mail_is_set_up
from accounts.mail import queue as mail_queue
from campaigns.kept_files import discard_old_files
from campaigns.reminders import send_reminders
from campaigns.reversals.checkpoints import save_checkpoints
from reltest_site.locks import Lock, exclusive
from reltest_site.serving.pulse import beating

log = logging.getLogger("reltest.worker")

POLL_SECONDS = 0.25
DAYS_KEPT = 7
MAIL = Q(task_path=mail_queue.attempt.module_path)
MAIL_GRACE_SECONDS = 3  # for the message in hand, when the worker is stopped

Chores = dict[Callable[[], None], int]  # each with the seconds between its runs


class Runner(Worker):
    """Runs its share of the tasks, and does its chores while none waits."""

    def __init__(self, share: Q, lock: Lock, chores: Chores) -> None:
        super().__init__(
            queue_names=["*"],
            excluded_queue_names=[],
            backend_name="default",
            batch=False,
            interval=0,
            startup_delay=False,
            max_tasks=None,
            worker_id=get_random_string(32),
        )
        self.share, self.lock, self.chores = share, lock, chores

    def work(self, news: str, meanwhile: Callable[[], AbstractContextManager[None]]) -> None:
        """Until it is stopped, waiting out any absence of the database."""
        while self.running:
            try:
                with exclusive(self.lock) as confirm_lock, meanwhile():
                    log.info(news)
                    resume_interrupted_tasks(self.share)
                    self._take_tasks(confirm_lock)
            except CONNECTION_ERRORS as error:
                log.warning("waiting for the database: %s", " ".join(str(error).split()))
                connection.close()
                time.sleep(RETRY_SECONDS)

    def _take_tasks(self, confirm_lock: Callable[[], object]) -> None:
        due = dict.fromkeys(self.chores, time.monotonic())
        while self.running:
            confirm_lock()
            close_old_connections()
            if task := self._claim():
                self.run_task(task)
            elif chore := next((chore for chore in due if due[chore] <= time.monotonic()), None):
                chore()
                due[chore] = time.monotonic() + self.chores[chore]
            else:
                time.sleep(POLL_SECONDS)

    def _claim(self) -> DBTaskResult | None:
        ready = DBTaskResult.objects.ready().filter(self.share)
        if not ready.exists():  # A look first, since a transaction takes SQLite's write lock.
            return None
        with transaction.atomic():
            if task := ready.get_locked():
                task.claim(self.worker_id)
        return task

    def run_task(self, db_task_result: DBTaskResult) -> None:
        """A task whose connection is cut has not failed: it stays marked as running."""
        set_failed = db_task_result.set_failed

        def unless_cut_off(exc: BaseException) -> None:
            if isinstance(exc, CONNECTION_ERRORS):
                raise exc
            set_failed(exc)

        db_task_result.set_failed = unless_cut_off
        super().run_task(db_task_result)


def work() -> None:
    """Run tasks until a signal comes."""
    chores: Chores = {tidy: 3600, send_reminders: 3600, save_checkpoints: 60}
    runner = Runner(~MAIL, Lock.WORKER, chores)
    runner.configure_signals()
    with _sending_mail(runner) if mail_is_set_up() else nullcontext():
        runner.work("taking tasks", beating)


@contextmanager
def _sending_mail(main: Runner) -> Iterator[None]:
    """In a thread of its own, so that mail and imports never wait for each other's tasks."""
    courier = Runner(MAIL, Lock.MAIL, {mail_queue.requeue_overdue: 3600})

    def send() -> None:
        try:
            courier.work("sending mail", nullcontext)
        finally:
            main.running = False  # After a crash the whole worker ends, and is started again.

    thread = threading.Thread(target=send, daemon=True)
    thread.start()
    try:
        yield
    finally:
        courier.running = False
        if courier.running_task:
            thread.join(MAIL_GRACE_SECONDS)


def resume_interrupted_tasks(share: Q = ~MAIL) -> None:
    for task in DBTaskResult.objects.running().filter(share):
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
    mail_queue.tidy_mail()
