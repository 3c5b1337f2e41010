"""What the sender said about some files, in words for whoever has to judge the import."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from analysis.instants import to_datetime
from campaigns.display import show_instant
from campaigns.imports import choices, wording
from campaigns.models import Campaign, Failure
from importing.findings import shortened
from plans import figures

MAX_LISTED = 200
# A statement is a sentence with hyphens. These few need more words away from their question.
_STATEMENTS = {
    "placeholder-dates-are-real": _("Dates such as 1970-01-01 or 1900-01-01 are real"),
    "placeholder-ends-are-open": _("An end such as 2099-12-31 means that the item still runs"),
    "formulas-give-zero": _("Formulas that seem never to have been calculated do give 0"),
    "meter-jumps-are-real": _("Meter readings far beyond the item's usual pace are right"),
    "rounded-serials-are-distinct": _("No two items share a rounded serial number"),
    "hidden-rows-are-deleted": _("Hidden rows are left out"),
    "one-item": _("All rows are of one item or fleet"),
    "items-are-new": _("Serial numbers that resemble known ones are new items"),
    "missing-periods-stay": _("Periods that the files no longer have count beside the new ones"),
    "missing-failures-stay": _("Failures that the files no longer have count beside the new ones"),
}
_NEAR_FAILURES = {
    "same-failure": _("A row close to the failure of %(item)s at %(at)s is that same failure"),
    "another-failure": _("A row close to the failure of %(item)s at %(at)s is another failure"),
}


def statement_text(statement: str, campaign: Campaign) -> str:
    kind, _colon, subject = statement.partition(":")
    if kind == "new-item":
        return _("%s is a new item") % shortened(subject)
    if kind in _NEAR_FAILURES and subject.isdecimal() and len(subject) < 19:
        failures = Failure.objects.filter(campaign=campaign, pk=int(subject))
        if found := failures.values_list("item__name", "at").first():
            values = {"item": shortened(found[0]), "at": show_instant(found[1], campaign.zone)}
            return _NEAR_FAILURES[kind] % values
    return str(_STATEMENTS.get(statement) or capfirst(shortened(statement).replace("-", " ")))


def answers(chosen: Mapping[str, Any], campaign: Campaign) -> Iterator[tuple[str, str, str]]:
    """The choices that only a question offers: the setting, the key within it, and the words."""
    for statement in chosen["confirmed"]:
        yield "confirmed", statement, statement_text(statement, campaign)
    for header, unit in chosen["column_units"].items():
        text = _("The unit of “%(header)s” is %(unit)s")
        yield "column_units", header, text % {"header": shortened(header), "unit": unit}
    for name, item in chosen["item_aliases"].items():
        text = _("%(name)s is the item %(item)s")
        yield "item_aliases", name, text % {"name": shortened(name), "item": shortened(item)}


def stated(document: Mapping[str, Any], campaign: Campaign) -> list[str]:
    """Every stored choice that departs from the reader's own, a line each."""
    chosen = choices.to_json(choices.from_json(document))
    lines = [*_settings(chosen, campaign), *_mapping(chosen)]
    lines += [text for _setting, _key, text in answers(chosen, campaign)]
    if len(lines) > MAX_LISTED:
        lines[MAX_LISTED:] = [_("And %s more") % figures.number(len(lines) - MAX_LISTED)]
    return lines


def _settings(chosen: Mapping[str, Any], campaign: Campaign) -> Iterator[str]:
    for name, label in wording.SETTINGS.items():
        value = chosen[name]
        if value in (None, "", []) or (value is False and name != "number_dates"):
            continue
        if name in wording.VALUES:
            value = wording.VALUES[name].get(str(value), value)
        elif name in choices.INSTANTS:
            value = show_instant(to_datetime(value), campaign.zone)
        elif isinstance(value, float):
            value = figures.number(value, 12)
        elif isinstance(value, list):
            value = ", ".join(value)
        yield str(label) if value is True else f"{label}: {value}"


def _mapping(chosen: Mapping[str, Any]) -> Iterator[str]:
    options = choices.from_json(chosen)
    for name, layout in options.layouts.items():
        yield f"{name}: {wording.layout_labels()[layout]}"
    for column in options.columns:
        text = _("Column “%(header)s”: %(role)s")
        yield text % {"header": shortened(column.header), "role": wording.ROLES[column.role]}
    for word, event in options.events.items():
        yield f"{wording.event_label(word)}: {wording.EVENTS[event]}"
