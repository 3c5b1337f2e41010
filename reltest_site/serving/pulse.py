"""Whether a worker is at work.

Its lock shows at once that it has died or lost the database. A frozen process keeps its lock, so
the worker also touches a file, from a thread that no long import holds up.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from pathlib import Path

from django.conf import settings

from reltest_site.locks import Lock, is_held

BEAT_SECONDS = 5
MAX_SILENCE_SECONDS = 120


class WorkerState(Enum):
    """Each value says so to the operator."""

    ALIVE = "The worker is running."
    FROZEN = "The worker has shown no sign of life for two minutes. Restart it."
    ABSENT = (
        "No worker is running, so large imports, mail and reminders are waiting. "
        "Start `reltest worker`, or `reltest serve` without --no-worker."
    )


def worker_state() -> WorkerState:
    """Needs Django started. It writes nothing, and raises if the database cannot be reached."""
    if not is_held(Lock.WORKER):
        return WorkerState.ABSENT
    try:
        silence = time.time() - _path().stat().st_mtime
    except OSError:
        return WorkerState.ALIVE  # It does not share this folder, so only its lock tells.
    return WorkerState.FROZEN if silence > MAX_SILENCE_SECONDS else WorkerState.ALIVE


@contextmanager
def beating() -> Iterator[None]:
    """For the worker, while it holds its lock."""
    stopping = threading.Event()

    def keep_beating() -> None:
        while not stopping.wait(BEAT_SECONDS):
            _beat()

    _beat()
    heart = threading.Thread(target=keep_beating, daemon=True)
    heart.start()
    try:
        yield
    finally:
        stopping.set()
        heart.join()
        with suppress(OSError):
            _path().unlink()


def _beat() -> None:
    with suppress(OSError):  # A folder that cannot be written to must not stop the work.
        _path().touch()


def _path() -> Path:
    return Path(settings.RELTEST_HOME) / "worker-pulse"
