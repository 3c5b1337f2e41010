"""A target on the MTBF over moving windows of months."""

from typing import Any

from django import forms
from django.utils.dateformat import format as format_date
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.windows import Window, WindowRule, WindowsResult, WindowTarget
from campaigns.kinds.base import Presentation, Values
from campaigns.kinds.display import Cell, Column, Table, Terms
from campaigns.kinds.forms import UseField
from campaigns.kinds.span import SpanForm, SpanShape, require_fixed, span_of, span_sentence
from campaigns.kinds.window_risks import risks_of, risks_table, risks_to_json, risks_warning
from campaigns.models import Campaign, Requirement
from plans.acceleration import both_times
from plans.figures import amount, number


class WindowsForm(SpanForm):
    field_order = ["mtbf", "months", "rule", "span_months", "first_month", "monthly_time"]

    mtbf = UseField(_("Target MTBF"))
    months = numbers.IntegerField(label=_("Months in one window"), initial=12)
    rule = forms.ChoiceField(
        label=_("The target must be reached"),
        choices=[
            (WindowRule.EVERY.value, _("In every window")),
            (WindowRule.ANY.value, _("In at least one window")),
        ],
        initial=WindowRule.EVERY.value,
        widget=forms.RadioSelect,
    )
    monthly_time = UseField(
        _("Expected use of the whole fleet in a month"),
        help_text=_(
            "A rough figure will do. It gives the true risks, and has no part in the verdict."
        ),
    )


class WindowsShape(SpanShape):
    mtbf = serializers.FloatField(help_text="The target, in the campaign's unit.")
    months = serializers.IntegerField(help_text="The length of one window.")
    rule = serializers.ChoiceField(
        [each.value for each in WindowRule], default=WindowRule.EVERY.value
    )
    monthly_time = serializers.FloatField(
        help_text="The expected use of the whole fleet in a month. The verdict ignores it."
    )


class Windows(Presentation[WindowTarget, WindowsResult]):
    name = "windows"
    label = _("MTBF over moving windows")
    clause = _("“The fleet shall reach 20,000 km between failures over each rolling 12 months.”")
    meaning = _(
        "Each month, the fleet's MTBF over the last few whole months (the window) is compared "
        "with a target."
    )
    form_class = WindowsForm
    shape = WindowsShape
    example = {"mtbf": 20_000, "months": 12, "monthly_time": 40_000}
    design_route = "windows"

    def criterion(self, values: Values) -> WindowTarget:
        rule, span = WindowRule(values["rule"]), span_of(values)
        target = WindowTarget(values["mtbf"], values["months"], rule, span, values["monthly_time"])
        risks_of(target)  # Refuse now what could never be shown.
        return target

    def check(self, campaign: Campaign, requirement: Requirement, target: WindowTarget) -> None:
        require_fixed(target.span)

    def durations(self, target: WindowTarget) -> list[tuple[StrOrPromise, float]]:
        label = _("Expected use of the whole fleet in a month")
        return [(label, target.monthly_time)] if target.monthly_time else []

    def has_amounts(self, target: WindowTarget) -> bool:
        return True

    def terms(self, target: WindowTarget, unit: str, result: WindowsResult | None) -> Terms:
        if target.rule is WindowRule.ANY:
            rule = gettext(
                "The MTBF must reach %(mtbf)s in at least one %(months)d-month window. The first "
                "such window meets the clause. If there is none by the end, the equipment is "
                "rejected."
            )
        else:
            rule = gettext(
                "The MTBF must reach %(mtbf)s in every %(months)d-month window. The equipment is "
                "rejected as soon as one window falls short."
            )
        rules = [
            rule % {"mtbf": amount(target.mtbf, unit), "months": target.months},
            gettext(
                "A window is made of whole calendar months, and moves on by one month at a time. "
                "A window in which the items ran and none failed reaches the target."
            ),
            span_sentence(target.span),
        ]
        if not (risks := risks_of(target, result)):
            return Terms(rules)
        return Terms(rules, warning=risks_warning(risks), tables=[risks_table(risks, unit)])

    def risks(self, target: WindowTarget) -> dict[str, Any] | None:
        risks = risks_of(target)
        return risks_to_json(risks) if risks else None

    def tables(self, result: WindowsResult) -> list[Table]:
        if not result.windows:
            return []
        unit = result.figures.unit
        columns = [
            Column(gettext("Window")),
            Column(gettext("Test time"), is_number=True, is_detail=True),
            Column(gettext("Failures"), is_number=True),
            Column(gettext("MTBF"), is_number=True),
            Column(gettext("Target of %(mtbf)s") % {"mtbf": amount(result.target.mtbf, unit)}),
        ]
        rows = [
            (
                _months(each),
                both_times(each.time, unit, result.figures.acceleration, 4),
                number(each.failures),
                amount(each.mtbf, unit),
                Cell(gettext("Reached"), "accept")
                if each.passes
                else Cell(gettext("Missed"), "reject"),
            )
            for each in result.windows
        ]
        title = gettext("Each window against the target")
        if not result.deciding:
            return [Table(title, columns, rows)]
        note = gettext("The window in bold decided. Later ones do not change the verdict.")
        return [Table(title, columns, rows, note, result.windows.index(result.deciding))]


def _months(window: Window) -> str:
    ends = (format_date(day, "N Y") for day in (window.first_day, window.last_day))
    return " – ".join(dict.fromkeys(ends))
