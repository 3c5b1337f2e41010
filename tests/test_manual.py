"""The manual's examples run and print what it shows, and its links lead somewhere."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from importing import Layout
from tests.importing.support import read, totals, utc
from tests.installation import QuickInstallation

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


def as_pattern(shown):
    """A line of three dots stands for any lines."""
    lines = (r"(?:.*\n)*" if line == "..." else re.escape(line) + r"\n" for line in shown)
    return "".join(lines)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def shell(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {"PATH": path, "RELTEST_HOME": str(tmp_path / "home"), "PYTHONUTF8": "1"}
    forking = QuickInstallation(tmp_path / "home")
    forking.folder = tmp_path

    def run(command):
        if not set(command) & set(">;&|$"):  # it needs no shell
            program, *words = shlex.split(command)
            assert program == "reltest"
            return forking.run(*words).stdout
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        return done.stdout

    return run


@pytest.mark.processes
@each([page for page in PAGES if blocks(page, "console")])
def test_commands_print_what_the_page_shows(page, shell):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, *shown = example.replace("\\\n", "").splitlines()
        printed = shell(command)
        assert re.fullmatch(as_pattern(shown), printed), f"{command}\n{printed}"


@pytest.mark.processes
def test_each_sample_log_is_judged_with_the_options_beside_it(shell):
    rows = re.findall(r"^\| (`.*?) \|.*\| `(--.*)` \|$", PAGES[1].read_text(), re.MULTILINE)
    assert rows
    for names, options in rows:
        files = " ".join(f"examples/{name}" for name in re.findall(r"`(.*?)`", names))
        assert re.match("Accept|Reject|Continue", shell(f"reltest evaluate {files} {options}"))


def pictured_logs():
    """Each shape's table, the options and the figures beside it, and the layout in its heading."""
    pattern = (
        r"^### [^\n]*\(`(\w+)`\)\n[^|]*((?:\|[^\n]*\n)+)\n"
        r"(?:With `([^`]*)`, t|T)his gives ([\d,]+) h and (\d+) fail"
    )
    return re.findall(pattern, (ROOT / "docs/files.md").read_text(), re.MULTILINE)


def test_every_layout_with_time_or_failures_is_pictured():
    assert {log[0] for log in pictured_logs()} == set(Layout) - {Layout.ITEMS, Layout.IGNORE}


@pytest.mark.parametrize(("layout", "table", "options", "hours", "failures"), pictured_logs())
def test_a_pictured_log_gives_the_figures_beside_it(layout, table, options, hours, failures):
    text = re.sub(r"(?m)^\| ?| ?\|$", "", table)
    words = options.split()
    instants = {
        name[2:].replace("-", "_"): utc(day)
        for name, day in zip(words[::2], words[1::2], strict=True)
    }
    assert read(text, **instants).tables[0].layout == layout
    assert totals(text, **instants)[1:] == (int(hours.replace(",", "")), int(failures))


@each([page for page in PAGES if blocks(page, "pycon")])
def test_python_examples_give_what_the_page_shows(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, "", "", 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@each(PAGES)
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
