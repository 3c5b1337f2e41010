import errno
import io
import sys

import pytest

from reltest_site.cli import main

PLAN = ["plan", "show", "4:2", "--m0", "100"]


def printed(monkeypatch, encoding):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), encoding))
    assert main(PLAN) == 0
    sys.stdout.flush()
    return file.getvalue()


def test_redirected_output_on_windows_keeps_its_greek_letters(windows, monkeypatch):
    assert "α" in printed(monkeypatch, "cp1252").decode()


def test_a_terminal_without_greek_letters_gets_their_names(monkeypatch):
    text = printed(monkeypatch, "ascii").decode()
    assert ("alpha" in text, "beta" in text, "?" in text) == (True, True, False)


def test_a_closed_pipe_on_windows_is_no_error(windows, monkeypatch, tmp_path):
    class ClosedPipe(io.FileIO):
        def write(self, _data):
            raise OSError(errno.EINVAL, "Invalid argument")

    with ClosedPipe(tmp_path / "pipe", "w") as pipe:
        stream = io.TextIOWrapper(io.BufferedWriter(pipe), "utf-8", line_buffering=True)
        monkeypatch.setattr(sys, "stdout", stream)
        assert main(PLAN) == 0


@pytest.mark.parametrize(("system", "quote"), [("linux", "'"), ("win32", '"')])
def test_an_offered_option_can_be_pasted_into_the_shell(reltest, monkeypatch, system, quote):
    monkeypatch.setattr(sys, "platform", system)
    files = {"log.csv": "item,start,end date,end day\nA,2024-01-01,2024-01-02,2024-01-03\n"}
    assert f"--column {quote}end=end date{quote}" in reltest("evaluate", "log.csv", files=files)[1]
