import sys

import pytest

from reltest_site.cli import main
from reltest_site.commands import import_logs
from tests.campaigns.imports.support import PERIODS, at, standing


@pytest.fixture
def run(campaign, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(import_logs, "open_database", lambda: None)
    (path := tmp_path / "log.csv").write_text(at(PERIODS + "A,@0,@10,DBE\n"))

    def run(*words, user="maker@example.org"):
        status = main(["import", str(path), "--campaign", "radios", "--user", user, *words])
        return status, "".join(capsys.readouterr())

    return run


def test_it_imports_once(run, campaign):
    assert "Imported into Radios" in run("--failure-event", "DBE")[1]
    assert "nothing new" in run("--failure-event", "DBE")[1]
    assert standing(campaign) == (10, 1)


def test_a_dry_run_shows_the_verdict_and_changes_nothing(run, campaign):
    assert "After:  Continue" in run("--failure-event", "DBE", "--dry-run")[1]
    assert standing(campaign) == (0, 0)


@pytest.mark.parametrize("words", [(), ("--dry-run",)])
def test_a_question_is_refused_with_its_option(run, words):
    status, output = run(*words)
    assert (status, "--failure-event" in output) == (2, True)


@pytest.mark.parametrize("user", ["auditor@example.org", "rival@example.org", "no@example.org"])
def test_only_a_party_may_be_named(run, user):
    assert run("--failure-event", "DBE", user=user)[0] == 2


def test_a_terminal_shows_progress(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "Importing… 100%" in run("--failure-event", "DBE")[1]
