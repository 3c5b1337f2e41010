"""`reltest demo`: a separate installation of made-up campaigns, made afresh at each run."""

import argparse
import os
import shutil
import sys
from pathlib import Path

from plans.text import InputError
from reltest_site.console import shell_words, with_setting
from reltest_site.home import home_folder
from reltest_site.serving.listener import add_port_option, listen

MARK = "made-up-data"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--no-serve", action="store_true", help="load the campaigns and stop")
    add_port_option(parser)


def run(options: argparse.Namespace) -> int:
    from reports.pango import require_pango

    require_pango()
    folder = home_folder() / "demo"
    _leave_the_real_installation(folder)
    if options.no_serve:
        _load(folder)
        print("To serve them:", with_setting("RELTEST_HOME", str(folder), f"{_command()} serve"))
        return 0
    with listen(options.port) as listener:
        from reltest_site.serving.web import serve

        _load(folder)
        serve(listener)
    return 0


def _leave_the_real_installation(folder: Path) -> None:
    """Forget every setting that leads to real data, real people's mail or the real key."""
    for name in list(os.environ):
        if name.startswith("RELTEST_") or name in ("DATABASE_URL", "EMAIL_URL"):
            del os.environ[name]
    os.environ["RELTEST_HOME"] = str(folder)


def _start_afresh(folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()) and not (folder / MARK).exists():
        raise InputError(f"{folder} holds something else. Move it, or set another RELTEST_HOME.")
    folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.mkdir(mode=0o700, exist_ok=True)
    (folder / MARK).write_text("`reltest demo` replaces the database in this folder at each run.\n")
    for path in folder.glob("reltest.sqlite3*"):
        path.unlink()


def _load(folder: Path) -> None:
    from reltest_site.startup import open_database

    print("Loading made-up campaigns…\n", flush=True)
    _start_afresh(folder)
    open_database()

    from campaigns.results import result_of
    from reltest_site.demo.loading import issue_sample_report, load_campaigns
    from reltest_site.demo.scenario import set_stage

    stage = set_stage()
    campaigns = load_campaigns(stage)
    for campaign in campaigns.values():
        print(f"{campaign.name}\n  {result_of(campaign).assessment.sentence}")
    report, certificate = issue_sample_report(stage, campaigns["radios"], folder)
    check = shell_words(["verify", str(report), "--trust", str(certificate)])
    print(f"\nA signed report: {report}\nTo check it: {_command()} {check}\n\nSign in as:")
    for email, password in stage.passwords.items():
        print(f"  {email:<28}password {password}")
    print(flush=True)


def _command() -> str:
    """This command as it was called, since a checkout's own is not on the PATH."""
    called = sys.argv[0] if Path(sys.argv[0]).stem == "reltest" else "reltest"
    if sys.platform == "win32" and shutil.which("reltest"):
        return "reltest"  # PowerShell would not run its whole path in quotes.
    return shell_words([called])
