"""Filters for the values of a proof."""

import math
import re
from datetime import datetime
from typing import Any

from django import template
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from analysis.log import Log
from campaigns.templatetags.figures import instant
from plans.figures import amount, number, unit_name
from plans.units import known_unit
from reports.certificates import in_groups
from reports.proof_records import Act

register = template.Library()
register.filter("in_groups", in_groups)

_AFTER_FIGURE = re.compile(r"<[^>]*>|(?<=[0-9]) (?=(%|[^\W\d_]+))")
_BEFORE_FIGURE = re.compile(r"(?<=&[lg]t;) (?=[0-9])")
LONGEST_ATTACHED = 12  # letters; a longer unit and its figure might not fit a column


@register.filter(is_safe=True)
def with_units_attached(markup: str, unit: str) -> str:
    """No line may end between a figure and its unit, or the sign before it."""
    own = re.findall(r"[^\W\d_]+", f"{unit} {unit_name(unit)} FIT j")  # j: a day, in French

    def space(found: re.Match[str]) -> str:
        word = found[1] or ""
        is_unit = word == "%" or word in own or known_unit(word)
        return "\u00a0" if is_unit and len(word) <= LONGEST_ATTACHED else found[0]

    return _BEFORE_FIGURE.sub("\u00a0", _AFTER_FIGURE.sub(space, markup))


@register.filter
def iso_instant(text: str) -> str:
    return instant(datetime.fromisoformat(text).replace(second=0, microsecond=0))


@register.filter
def log_instant(at: float, log: Log) -> str:
    """A date, or the item's own running time in a log without dates."""
    return instant(at) if log.dated else amount(at, log.unit)


@register.filter
def aligned(time: float, total: float) -> str:
    """A time with as many decimals as all the others in the column that adds up to `total`."""
    size = math.floor(math.log10(total or 1))
    decimals = max(0, 5 - size)
    whole, mark, fraction = number(round(time, decimals), 15).partition(number(0.5)[1])
    return whole + (mark or number(0.5)[1]) + fraction.ljust(decimals, "0") if decimals else whole


@register.filter
def failure_number(failures: Any, row: int) -> str:
    return failures.number_of(row)


@register.filter
def act(done: Act) -> str:
    return f"{done['name']} ({term(done['role'])}), {iso_instant(done['at'])}"


@register.filter
def term(code: str) -> str:
    """The word for one of the proof's codes."""
    return {
        "administration": _("administration"),
        "supplier": _("supplier"),
        "accept": _("Complies"),
        "reject": _("Does not comply"),
        "continue": pgettext("verdict", "Undecided"),
        "proposed": _("Awaiting approval"),
        "approved": _("Approved"),
        "declined": _("Declined"),
        "withdrawn": _("Withdrawn"),
        "revoked": _("Revoked"),
        "item": _("Item"),
        "operatingperiod": _("Operating period"),
        "meterreading": _("Meter reading"),
        "failure": _("Failure"),
        "classification": _("Proposed exclusion"),
        "correctiveaction": _("Corrective action"),
        "correction": _("Correction"),
        "attachment": _("Supporting file"),
        "import": _("Import"),
        "importfile": _("Imported file"),
        "importwithdrawal": _("Withdrawal of an import"),
        "partslist": _("Parts list"),
        "scheduledraw": _("Draw of simulated failures"),
        "trial": _("Simulation trial"),
        "prediction": _("Prediction"),
    }.get(code, code)
