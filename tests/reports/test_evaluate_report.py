"""`reltest evaluate --report`."""

import hashlib
import os
import subprocess
import sys

import pytest

from plans.text import InputError
from reports.keys import Keyring
from reports.standalone import write_report
from reports.verification.verify import verify
from tests.reports.cases import case_of, pages_of


@pytest.mark.processes
def test_the_command_writes_a_report_that_verifies_and_opens_no_database(tmp_path):
    log, home = tmp_path / "log.csv", tmp_path / "home"
    log.write_text("item,time\nA,100\nA,200\nA,300\n")
    command = [
        sys.executable,
        "-m",
        "reltest_site",
        "evaluate",
        log,
        "--plan",
        "4:2",
        "--m0",
        "1000",
    ]
    environment = os.environ | {"RELTEST_HOME": str(home), "DATABASE_URL": ""}
    del environment["DJANGO_SETTINGS_MODULE"]
    run = subprocess.run(
        [*command, "--report", tmp_path / "out.pdf"], env=environment, capture_output=True
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert not list(home.glob("*.sqlite3*"))
    pdf = (tmp_path / "out.pdf").read_bytes()
    assert verify(pdf, Keyring(home / "keys").certificates()).verified
    text = " ".join(pages_of(pdf))
    assert hashlib.sha256(log.read_bytes()).hexdigest() in text
    assert "log.csv has no event column, so each row is a failure" in text
    assert tmp_path.name not in text


def test_a_log_is_never_overwritten_by_its_report(tmp_path):
    (log := tmp_path / "log.csv").write_text("kept")
    with pytest.raises(InputError, match="would overwrite"):
        write_report(log, case_of(), home=tmp_path, sources=[log])
    assert log.read_text() == "kept"


def test_a_failed_write_leaves_the_old_report_and_no_litter(tmp_path, quick_pages, monkeypatch):
    def disk_full(_descriptor):
        raise OSError(28, "No space left on device")

    Keyring.of_installation(tmp_path / "home").signing_key()
    (tmp_path / "out.pdf").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match=r"No space left on device: .*out\.pdf"):
        write_report(tmp_path / "out.pdf", case_of(), home=tmp_path / "home")
    assert (tmp_path / "out.pdf").read_text() == "old"
    assert {path.name for path in tmp_path.iterdir()} == {"home", "out.pdf"}
