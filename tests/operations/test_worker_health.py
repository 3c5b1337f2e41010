import os
import signal
import threading
import time

import pytest

from reltest_site.locks import Lock, exclusive
from reltest_site.serving import pulse
from reltest_site.serving.pulse import WorkerState, beating, worker_state
from tests.installation import wait_for


def age_the_pulse(path):
    long_ago = time.time() - 3600
    os.utime(path, (long_ago, long_ago))


def test_a_worker_is_alive_only_while_it_holds_the_lock(db):
    with exclusive(Lock.WORKER), beating():
        assert worker_state() is WorkerState.ALIVE
    # PostgreSQL frees the lock a moment after its connection is closed.
    assert wait_for(lambda: worker_state() is WorkerState.ABSENT)


def test_the_pulse_goes_on_during_a_long_task(db, settings, monkeypatch):
    monkeypatch.setattr(pulse, "BEAT_SECONDS", 0.01)
    threads = threading.active_count()
    with exclusive(Lock.WORKER), beating():
        age_the_pulse(settings.RELTEST_HOME / "worker-pulse")
        assert wait_for(lambda: worker_state() is WorkerState.ALIVE)
    assert threading.active_count() == threads


@pytest.mark.processes
@pytest.mark.slow
def test_the_check_tells_a_worker_from_a_frozen_one_and_from_none(migrated_installation):
    installation = migrated_installation()
    assert "No worker is running" in installation.run("worker", "--check", status=1).stdout
    with installation.started("worker") as worker:
        worker.awaited("taking tasks")
        assert "is running" in installation.run("worker", "--check").stdout
        os.kill(worker.pid, signal.SIGSTOP)
        try:
            age_the_pulse(installation.home / "worker-pulse")
            assert "Restart it" in installation.run("worker", "--check", status=1).stdout
        finally:
            os.kill(worker.pid, signal.SIGCONT)
