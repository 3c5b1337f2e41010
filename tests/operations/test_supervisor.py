import os
import signal
import subprocess
import sys
import threading
from unittest.mock import MagicMock

import pytest

from reltest_site.serving import supervisor


@pytest.fixture
def popen(monkeypatch):
    """Supervises a make-believe worker from its start to its stop."""

    def supervise():
        started, popen = threading.Event(), MagicMock()
        worker = popen.return_value.__enter__.return_value
        worker.pid, worker.poll.side_effect = 1, started.set
        monkeypatch.setattr(subprocess, "Popen", popen)
        with supervisor.supervised_worker():
            assert started.wait(60)
        return popen.call_args, worker

    return supervise


def test_the_worker_has_no_input_to_wait_on(popen):
    """On Windows, a thread that reads a pipe blocks the loading of NumPy's libraries."""
    call, worker = popen()
    assert call.kwargs["stdin"] == subprocess.DEVNULL
    assert call.args[0][-2:] == ["--server", str(os.getpid())]
    worker.send_signal.assert_called_once_with(signal.SIGTERM)


def test_on_windows_the_worker_is_asked_to_stop_by_ctrl_break(popen, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0x200, raising=False)
    monkeypatch.setattr(signal, "CTRL_BREAK_EVENT", 1, raising=False)
    call, worker = popen()
    assert call.kwargs == {"stdin": subprocess.DEVNULL, "creationflags": 0x200}
    worker.send_signal.assert_called_once_with(1)
