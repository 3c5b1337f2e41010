"""Keeping a worker process beside the web server, for just as long as the server lives."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("reltest.serve")

# -P: never import from the folder that the server happened to be started in.
WORKER = [sys.executable, "-P", "-m", "reltest_site", "worker", "--until-input-ends"]
PAUSE_SECONDS = 1
GRACE_SECONDS = 4


@contextmanager
def supervised_worker() -> Iterator[None]:
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[stopping], daemon=True)
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep_running(stopping: threading.Event) -> None:
    while not stopping.is_set():
        # The pipe closes however this process dies, and the worker then ends too.
        with subprocess.Popen(WORKER, stdin=subprocess.PIPE, process_group=0) as worker:
            log.info("worker started as process %d", worker.pid)
            while worker.poll() is None:
                if stopping.wait(PAUSE_SECONDS):
                    _stop(worker)
                    return
        log.error("the worker ended with status %d; starting another", worker.returncode)


def _stop(worker: subprocess.Popen[bytes]) -> None:
    worker.terminate()
    try:
        worker.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        worker.kill()  # Its transaction rolls back, and the next worker runs the task again.
