"""Layouts, roles, events and counts in the user's words, and a blank file for each layout."""

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from importing import Event, Layout, Role
from importing.findings import shortened
from importing.layouts import LAYOUTS
from importing.layouts.base import Description

ROLES = {
    Role.IGNORE: _("Not used"),
    Role.ITEM: _("Item"),
    Role.START: _("Start"),
    Role.END: _("End"),
    Role.AT: _("Date"),
    Role.PERIOD: _("Month, quarter or week"),
    Role.EVENT: _("Event"),
    Role.FAILED_AT: _("Date of failure"),
    Role.READING: _("Meter reading"),
    Role.TIME: _("Running time"),
    Role.AMOUNT: _("Amount in the period"),
    Role.DURATION: _("Duration"),
    Role.QUANTITY: _("Units in the batch"),
    Role.SITE: _("Site of the item"),
    Role.ATTRIBUTE: _("Another attribute of the item"),
    Role.ITEM_STATUS: _("In service, spare or retired"),
    Role.ADDED: _("Units added to the installed base"),
    Role.STATE: _("State of the ticket"),
    Role.COUNT: _("Count of the event"),
    Role.FAILED: _("Failed: yes, no or how often"),
    Role.CENSORED: _("Survived: yes or no"),
    Role.RELEVANT: _("Counts as test time"),
    Role.DOWN_FROM: _("Down from"),
    Role.DOWN_TO: _("Down until"),
    Role.DESCRIPTION: _("Description"),
    Role.REFERENCE: _("Reference"),
    Role.FAILURE_TYPE: _("Failure type"),
    Role.CONSEQUENCES: _("Consequences"),
    Role.CLASS: _("Non-relevant class"),
    Role.EVIDENCE: _("Evidence"),
    Role.STRESS: _("Stress beyond the limits"),
    Role.PRIMARY: _("Primary failure"),
    Role.PRIMARY_AT: _("Date of the primary failure"),
    Role.ESTIMATED_WITHIN: _("Span of an estimated date"),
    Role.STOPPED: _("The item stopped: yes or no"),
    Role.REPLACED_BY: _("Replaced by this spare"),
    Role.SWAPPED_BACK: _("Swapped back at"),
    Role.SWAPPED_BACK_TIME: _("Swapped back: time of day"),
    Role.START_TIME: _("Start: time of day"),
    Role.END_TIME: _("End: time of day"),
    Role.AT_TIME: _("Date: time of day"),
    Role.FAILED_AT_TIME: _("Failure: time of day"),
    Role.DOWN_FROM_TIME: _("Down from: time of day"),
    Role.DOWN_TO_TIME: _("Down until: time of day"),
    Role.START_READING: _("Meter at the start"),
    Role.END_READING: _("Meter at the end"),
    Role.ZONE: _("Time zone"),
    Role.UNIT: _("Unit of measure"),
}
EVENTS = {
    Event.FAILURE: _("A failure"),
    Event.IGNORE: _("Nothing that affects the test"),
    Event.START: _("The item starts"),
    Event.END: _("The item stops"),
    Event.RUNNING: _("The item is still running"),
    Event.RESET: _("A new meter"),
    Event.IDLE: _("The item did not run in that period"),
}
DATE_ORDERS = {
    "dmy": _("Day first: 31/01/2025"),
    "mdy": _("Month first: 01/31/2025"),
    "ymd": _("Year first: 25-01-31"),
}
_ENCODINGS = {
    "cp1252": _("Western European"),
    "cp1250": _("Central European"),
    "cp1251": _("Cyrillic"),
    "cp1253": _("Greek"),
    "cp1254": _("Turkish"),
    "cp1257": _("Baltic"),
    "cp932": _("Japanese"),
    "gbk": _("Simplified Chinese"),
    "cp950": _("Traditional Chinese"),
    "cp949": _("Korean"),
}
SETTINGS = {
    "time_zone": _("Time zone of the files"),
    "date_order": _("Date order"),
    "decimal_mark": _("Decimal mark"),
    "number_dates": _("Numbers such as 45292"),
    "encoding": _("Character set of text files"),
    "started_at": _("Running times count from"),
    "in_service_from": _("Items with no log of time ran from"),
    "header": _("Columns of a file with no header row"),
    "rollover": _("Meters roll over to 0 at"),
    "merge_overlaps": _("Merge overlapping periods, counting their time once"),
    "intervals": _("Running times are gaps between events"),
}
VALUES = {
    "date_order": DATE_ORDERS,
    "decimal_mark": {".": _("Point: 1,200.5"), ",": _("Comma: 1.200,5")},
    "number_dates": {"True": _("Are dates"), "False": _("Are running times")},
    "encoding": _ENCODINGS,
}
COUNTS = {
    "items": _("New items"),
    "items_changed": _("Items updated"),
    "periods": _("New periods"),
    "periods_closed": _("Open periods closed"),
    "readings": _("New readings"),
    "failures": _("New failures"),
    "failures_matched": _("Failures matched"),
    "stops_completed": _("Logged failures that gain a restoration or a spare"),
    "corrections": _("Corrections"),
    "exclusions": _("Exclusions proposed"),
    "repeated": _("Rows already logged"),
}


def counted(counts: dict[str, int] | None) -> list[tuple[StrOrPromise, int]]:
    return [(label, counts[name]) for name, label in COUNTS.items() if counts and counts.get(name)]


def event_label(word: str) -> str:
    return _("“%s” means") % shortened(word) if word else str(_("An empty event means"))


def layout_labels() -> dict[Layout, StrOrPromise]:
    labels = {name: layout.describe().label for name, layout in LAYOUTS.items()}
    return {**labels, Layout.IGNORE: _("Left out")}


def templates() -> dict[str, Description]:
    """The layouts that offer a blank file, by that file's name."""
    described = {name.replace("_", "-"): layout.describe() for name, layout in LAYOUTS.items()}
    return {name: description for name, description in described.items() if description.header}
