"""Finds every message that a report can show, and reads the French catalogue's source."""

import ast
import re
from pathlib import Path

from django.conf import settings
from django.utils.translation.template import templatize

ROOT = Path(__file__).parents[2]
PO_FILE = Path(settings.LOCALE_PATHS[0], "fr", "LC_MESSAGES", "django.po")
# Modules whose every message can reach a report, but for those of errors.
WORDING = (
    "reports/content/*.py",
    "reports/record/*.py",
    "reports/templatetags/*.py",
    "analysis/charts/*.py",
    "analysis/acceptance.py",
    "analysis/reservations.py",
    "analysis/sentences.py",
    "analysis/wording.py",
    "analysis/prediction.py",
    "analysis/kinds/*.py",
    "plans/simulation/duration.py",
    "plans/simulation/table.py",
    "plans/simulation/wording.py",
    "campaigns/templatetags/acceptance.py",
    "plans/figures.py",
    "plans/limits.py",
    "campaigns/circumstances.py",
    "campaigns/display.py",
    "campaigns/reversals/listing.py",
    "campaigns/reversals/reservations.py",
    "campaigns/sign_offs.py",
    "campaigns/representation.py",
    "campaigns/statements/wording.py",
)
# Modules in which only the messages kept for later can: notices and tables of names.
NOTICES = (
    "analysis/**/*.py",
    "campaigns/consent.py",
    "importing/**/*.py",
    "plans/wording.py",
    "plans/simulation/*.py",
)
# Those with an action that can reverse a decision, which the report then names.
ACTIONS = (
    "campaigns/audit/milestones.py",
    "campaigns/services/imports/logs.py",
    "campaigns/services/imports/withdrawals.py",
    *(
        f"campaigns/services/{name}.py"
        for name in (
            "classifications",
            "corrections",
            "corrective_actions",
            "entries",
            "failures",
            "periods",
            "predictions",
            "proposals",
            "readings",
            "trials",
        )
    ),
)
KEPT_FOR_LATER = {"gettext_noop", "N_"}
TEMPLATES = ("report.html", "cover/*.html", "parts/*.html", "findings/*.html")


def report_messages():
    """Each message, with a file that has it."""
    found = {}
    for patterns, markers in (
        (WORDING, {"_", *KEPT_FOR_LATER}),
        (NOTICES + ACTIONS, KEPT_FOR_LATER),
    ):
        for path in _files(ROOT, patterns):
            found |= dict.fromkeys(_marked(ast.parse(path.read_text("utf-8")), markers), path)
    for path in _files(ROOT / "templates" / "reports", TEMPLATES):
        calls = re.findall(r"gettext\(u?('(?:[^'\\]|\\.)*'|\"(?:[^\"\\]|\\.)*\")\)", _as_code(path))
        found |= dict.fromkeys(map(ast.literal_eval, calls), path)
    return found | dict.fromkeys(_correction_labels(), ROOT / "campaigns" / "models")


def catalogue():
    entries = re.findall(
        r'^msgid ((?:".*"\n)+)msgstr ((?:".*"\n)+)', PO_FILE.read_text("utf-8"), re.MULTILINE
    )
    return {_joined(english): _joined(french) for english, french in entries}


def _files(folder, patterns):
    return [path for pattern in patterns for path in sorted(folder.glob(pattern))]


def _as_code(template):
    return templatize(template.read_text("utf-8"))


def _marked(node, markers):
    if _reports_an_error(node):
        return
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") in markers:
        yield from (text.value for text in node.args if isinstance(text, ast.Constant))
    for child in ast.iter_child_nodes(node):
        yield from _marked(child, markers)


def _reports_an_error(node):
    """A raise, or an `if` that ends in one."""
    return isinstance(node.body[-1] if isinstance(node, ast.If) else node, ast.Raise)


def _correction_labels():
    from campaigns.services.correctable import CORRECTABLE

    for rule in CORRECTABLE.values():
        yield from (str(rule.model._meta.get_field(name).verbose_name) for name in rule.fields)
    # An import, or a corrected time, changes these too.
    for name in ("reference", "span_start", "span_end"):
        yield str(CORRECTABLE["failure"].model._meta.get_field(name).verbose_name)


def _joined(lines):
    return "".join(map(ast.literal_eval, lines.splitlines()))
