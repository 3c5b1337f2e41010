"""Fields and the base form that a campaign's forms share."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from typing import Any

from django import forms
from django.urls import reverse
from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from campaigns.models import Campaign, Item
from campaigns.models.base import MAX_TEXT_LENGTH
from campaigns.services.items import item_matching
from plans.text import InputError

_DAY_FIRST = re.compile(
    r"(\d\d?)[/.](\d\d?)[/.](\d{4})(?:,?\s+(?:à\s+)?(\d\d?)\s*[:h]\s*(\d\d(?::\d\d)?)?)?"
)


def _as_iso(text: str) -> str:
    """24/02/2027 14:05 in ISO form. In English 03/02/2027 has two readings, and is left alone."""
    if not (found := _DAY_FIRST.fullmatch(text.strip())):
        return text.strip()
    day, month, year, hour, minutes = found.groups()
    if get_language() == "en" and int(month) != int(day) <= 12:
        return text
    return f"{year}-{month:0>2}-{day:0>2} {hour or 0:0>2}:{minutes or '00'}"


def this_minute() -> datetime:
    return timezone.now().replace(second=0, microsecond=0)


class InstantInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def format_value(self, value: Any) -> str | None:
        if not isinstance(value, datetime):
            return value
        return value.isoformat(timespec="seconds" if value.second else "minutes")

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if (context["widget"]["value"] or "").count(":") > 1:
            context["widget"]["attrs"]["step"] = "1"
        return context


class LocalInstantField(forms.DateTimeField):
    """A time in the campaign's zone. One that a clock change repeats is its first occurrence."""

    widget = InstantInput
    as_iso: Callable[[str], str] = staticmethod(_as_iso)

    def to_python(self, value: Any) -> datetime | None:
        if value in self.empty_values:
            return None
        zone = timezone.get_current_timezone()
        try:
            given = value if isinstance(value, datetime) else parse_datetime(self.as_iso(value))
            if given is None:
                raise ValueError(value)
            instant = given.replace(tzinfo=given.tzinfo or zone).astimezone(UTC)
            wall_clock = instant.astimezone(zone).replace(tzinfo=None)
        except (ValueError, OverflowError):
            raise forms.ValidationError(
                _("Enter a date and time, like 2025-03-31 14:30.")
            ) from None
        if given.tzinfo is None and wall_clock != given:
            raise forms.ValidationError(_("That time does not exist: the clocks went forward."))
        return instant

    def has_changed(self, initial: Any, data: Any) -> bool:
        # By the wall clock, so that an untouched field keeps a time that it cannot express.
        shown = self.prepare_value(initial)
        return super().has_changed(
            self.to_python(shown and shown.replace(microsecond=0, fold=0)), data
        )


class ItemField(forms.CharField):
    """An item found by part of its serial number. `CampaignBoundForm` tells it the campaign."""

    campaign: Campaign

    def __init__(self) -> None:
        super().__init__(
            label=_("Item"),
            help_text=_(
                "Its serial number. A few characters are enough if they fit only one item."
            ),
        )

    def bind(self, campaign: Campaign) -> None:
        self.campaign = campaign
        self.widget.attrs.update(
            {
                "data-suggestions": reverse("campaigns:item-suggestions", args=[campaign.pk]),
                "autocomplete": "off",
                "autocapitalize": "off",
                "spellcheck": "false",
            }
        )

    def clean(self, value: Any) -> Item | None:
        name = super().clean(value)
        try:
            return item_matching(self.campaign, name) if name else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class TextField(forms.CharField):
    def __init__(self, *, rows: int = 3, **options: Any) -> None:
        options.setdefault("max_length", MAX_TEXT_LENGTH)
        super().__init__(widget=forms.Textarea({"rows": rows}), **options)

    def to_python(self, value: Any) -> str | None:
        return super().to_python(value and value.replace("\r\n", "\n"))


class CampaignBoundForm(forms.Form):
    """A form whose choices depend on the campaign; `adapt` makes them so."""

    needs_campaign = True
    folded: tuple[str, ...] = ()

    def __init__(self, *args: Any, campaign: Campaign, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.campaign = campaign
        for field in self.fields.values():
            if isinstance(field, ItemField):
                field.bind(campaign)
        self.adapt()

    def adapt(self) -> None:
        pass

    def offer(self, name: str, choices: Sequence[str]) -> None:
        """Give a field its choices, or drop it if there are none."""
        field = self.fields[name]
        if choices and isinstance(field, forms.ChoiceField):
            field.choices = [(choice, choice) for choice in choices]
        else:
            del self.fields[name]


class ReasonForm(forms.Form):
    reason = TextField(label=_("Reason"), help_text=_("Every member of the campaign can read it."))
