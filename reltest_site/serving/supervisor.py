"""Keeping a worker process beside the web server, for just as long as the server lives."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil

log = logging.getLogger("reltest.serve")

# -P: never import from the folder that the server happened to be started in.
WORKER = [sys.executable, "-P", "-m", "reltest_site", "worker"]
PAUSE_SECONDS = 1
WATCH_SECONDS = 0.2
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


def end_with_server(process_id: int) -> None:
    """For the worker: end when the server does, however it dies.

    Waiting on a pipe would be simpler, but on Windows that blocks the loading of NumPy.
    """

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            server = psutil.Process(process_id)
            while server.is_running() and server.status() != psutil.STATUS_ZOMBIE:
                time.sleep(WATCH_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def treat_ctrl_break_as_sigterm() -> None:
    """On Windows, Ctrl+Break is the only request to stop that one process can send another."""
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, lambda *_: signal.raise_signal(signal.SIGTERM))


def _keep_running(stopping: threading.Event) -> None:
    while not stopping.is_set():
        with _start() as worker:
            log.info("worker started as process %d", worker.pid)
            while worker.poll() is None:
                if stopping.wait(PAUSE_SECONDS):
                    _stop(worker)
                    return
        log.error("the worker ended with status %d; starting another", worker.returncode)


def _start() -> subprocess.Popen[bytes]:
    """In a group of its own, so that Ctrl+C reaches the server alone."""
    # The server is named, since on Windows a launcher stands between it and the worker.
    command = [*WORKER, "--server", str(os.getpid())]
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, creationflags=flags)
    return subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0)


def _stop(worker: subprocess.Popen[bytes]) -> None:
    try:
        if sys.platform == "win32":
            worker.send_signal(signal.CTRL_BREAK_EVENT)  # It fails where there is no console.
        else:
            worker.send_signal(signal.SIGTERM)
        worker.wait(GRACE_SECONDS)
    except (subprocess.TimeoutExpired, OSError):
        worker.kill()  # Its transaction rolls back, and the next worker runs the task again.
