"""Finds every marked message. `make messages` runs it, to update and compile the catalogue."""

import ast
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import polib
from django.conf import settings
from django.utils.translation.template import templatize

ROOT = Path(__file__).parents[2]
PO_FILE = ROOT / "reltest_site/locale/fr/LC_MESSAGES/django.po"
MO_FILE = PO_FILE.with_suffix(".mo")
MARKERS = (
    *("N_", "gettext_lazy", "gettext_noop", "ngettext_lazy:1,2"),
    *("pgettext:1c,2", "pgettext_lazy:1c,2", "npgettext:1c,2,3", "npgettext_lazy:1c,2,3"),
)


def python_files():
    packages = (init.parent for init in ROOT.glob("*/__init__.py") if init.parent.name != "tests")
    found = (path.relative_to(ROOT) for package in packages for path in package.rglob("*.py"))
    return sorted(path for path in found if "migrations" not in path.parts)


@cache
def syntax_trees():
    return {path: ast.parse((ROOT / path).read_text("utf-8")) for path in python_files()}


def template_files():
    return sorted(path for path in (ROOT / "templates").rglob("*") if path.is_file())


def extract(folder):
    """Write the messages of all the source and templates to a file in `folder`."""
    sources, found = [ROOT / path for path in python_files()], folder / "django.pot"
    for template in template_files():
        sources.append(folder / ("-".join(template.relative_to(ROOT).parts) + ".py"))
        sources[-1].write_text(templatize(template.read_text("utf-8")), "utf-8")
    keywords = (f"--keyword={marker}" for marker in MARKERS)
    options = ("--language=Python", "--from-code=UTF-8", "--add-comments=Translators")
    _run("xgettext", *options, *keywords, "--output", found, *sources)
    return found


def update():
    with tempfile.TemporaryDirectory() as folder:
        _run("msgmerge", "--update", "--backup=none", PO_FILE, extract(Path(folder)))
    layout = ("--no-obsolete", "--no-location", "--sort-output", "--width=100")
    _run("msgattrib", *layout, "--output", PO_FILE, PO_FILE)
    _run("msgfmt", "--check-format", "--output", MO_FILE, PO_FILE)
    waiting = sum(not entry.translated() for entry in polib.pofile(PO_FILE))
    print(f"{PO_FILE.relative_to(ROOT)}: {waiting} to translate or to check (marked fuzzy).")


def _run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)


if __name__ == "__main__":
    settings.configure()
    update()
