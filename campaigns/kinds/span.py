"""The months over which a condition is judged, in a form, in the API and in words."""

from datetime import date

from django import forms
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.month_span import MonthSpan
from campaigns.kinds.base import Shape, Values
from campaigns.kinds.display import month_name
from campaigns.kinds.forms import CriterionForm
from plans.text import InputError

MONTH_FORMAT = "%Y-%m"


class SpanForm(CriterionForm):
    span_months = numbers.IntegerField(
        label=_("Months for which the clause runs"),
        help_text=_("Leave it empty if the clause runs until the campaign is closed."),
        required=False,
    )
    first_month = forms.DateField(
        label=_("First month"),
        help_text=_("Such as 2026-03. It is needed if you gave a number of months above."),
        input_formats=[MONTH_FORMAT, "%m/%Y"],
        error_messages={"invalid": _("Write the year and the month, such as 2026-03.")},
        required=False,
    )


class SpanShape(Shape):
    span_months = serializers.IntegerField(
        required=False, help_text="By default, until the campaign is closed."
    )
    first_month = serializers.RegexField(
        r"^[12][0-9]{3}-(0[1-9]|1[0-2])$",
        required=False,
        help_text="Like 2026-03. A campaign needs it with `span_months`. By default, the log's.",
        error_messages={"invalid": _("Write the year and the month, such as 2026-03.")},
    )

    def validate_first_month(self, text: str) -> date:
        return date.fromisoformat(f"{text}-01")


def span_of(values: Values) -> MonthSpan:
    return MonthSpan(values.get("first_month"), values.get("span_months"))


def require_fixed(span: MonthSpan) -> None:
    """Otherwise whoever keeps the log could move the months, by logging an earlier hour."""
    if span.months is not None and span.first is None:
        message = gettext("Give the first of these months, such as 2026-03.")
        raise InputError(message, field="first_month")


def span_sentence(span: MonthSpan) -> str:
    values = {"count": span.months, "month": span.first and month_name(span.first)}
    if span.months is None:
        if span.first:
            return gettext("The clause runs from %(month)s until the campaign is closed.") % values
        return gettext("The clause runs from the start of the log until the campaign is closed.")
    if span.first:
        message = ngettext(
            "The clause runs for %(count)d month, beginning with %(month)s.",
            "The clause runs for %(count)d months, beginning with %(month)s.",
            span.months,
        )
    else:
        message = ngettext(
            "The clause runs for %(count)d month.",
            "The clause runs for %(count)d months.",
            span.months,
        )
    return message % values
