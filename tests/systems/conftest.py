"""Windows and macOS, imitated: each test gives Linux the one habit of theirs that matters to it."""

import sys
from importlib import import_module
from pathlib import Path

import pytest

from reltest_site.cli import main

# Loaded now, lest a library be imported while the system goes by another name.
for module in ("psutil", "reltest_site.commands.evaluate", "reports.verification.verify"):
    import_module(module)


@pytest.fixture
def windows(monkeypatch):
    """Only the name: the libraries, which are loaded already, go on as they do on Linux."""
    monkeypatch.setattr(sys, "platform", "win32")


@pytest.fixture
def reltest(tmp_path, monkeypatch, capsys):
    """Runs a command in a folder of these files, with no shell. Gives its status and output."""
    monkeypatch.chdir(tmp_path)

    def run(*words, files=None):
        for name, content in (files or {}).items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return main(words), "".join(capsys.readouterr())

    return run
