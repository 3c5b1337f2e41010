"""A limit on pattern, or epidemic, failures."""

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds.pattern import PatternLimit, PatternResult
from campaigns.kinds.base import Presentation, Shape, Values
from campaigns.kinds.display import Cell, Column, Table, Terms, cut_note, moment
from campaigns.kinds.forms import CriterionForm, ShareField
from plans.figures import number, percent

MAX_FAILURES_LISTED = 50


class PatternForm(CriterionForm):
    failures = numbers.IntegerField(
        label=_("Failures of one type that make a pattern"),
        help_text=_("The equipment is rejected at this number. For “more than 3”, write 4."),
        required=False,
    )
    share = ShareField(
        _("Or the share of the units that makes a pattern"),
        help_text=_("Such as 5 %. Give it in place of a number of failures."),
        required=False,
    )
    days = numbers.FloatField(
        label=_("Within how many days"),
        help_text=_("Leave it empty to count over the whole test."),
        required=False,
    )

    def clean_share(self) -> float | None:
        share: float | None = self.cleaned_data["share"]
        if share == 1 and "%" not in self["share"].data:
            message = gettext("Add the per cent sign: write 1 % or 100 %, whichever you mean.")
            raise forms.ValidationError(message)
        return share


class PatternShape(Shape):
    failures = serializers.IntegerField(required=False, help_text="So many of one type reject.")
    share = serializers.FloatField(
        required=False, help_text="Or one type in this fraction of the units."
    )
    days = serializers.FloatField(required=False, help_text="By default, the whole test.")


class Pattern(Presentation[PatternLimit, PatternResult]):
    name = "pattern"
    label = _("Pattern failures")
    clause = _("“Three failures with the same cause within 90 days are an epidemic failure.”")
    meaning = _(
        "A limit on failures of one type, which point to a flaw in the design or the making."
    )
    form_class = PatternForm
    shape = PatternShape
    example = {"failures": 3, "days": 90}

    def criterion(self, values: Values) -> PatternLimit:
        return PatternLimit(**values)

    def terms(self, limit: PatternLimit, unit: str, result: PatternResult | None) -> Terms:
        values = {
            "count": number(limit.failures),
            "share": percent(limit.share),
            "days": number(limit.days),
        }
        provisos = []
        if limit.share:
            rule = gettext(
                "The equipment is rejected as soon as %(share)s of the units that have run have "
                "had the same type of failure."
            )
            provisos = [
                gettext("One failure is never a pattern: it takes at least two units."),
                gettext(
                    "A unit that begins after the failures is counted once it has run as long as "
                    "the youngest of those units had when it failed."
                ),
            ]
        else:
            rule = gettext(
                "The equipment is rejected as soon as %(count)s failures have the same type."
            )
        reach = gettext("They are counted over the whole test.")
        if limit.days:
            reach = gettext("They must fall within one %(days)s-day span.")
        types = gettext(
            "Excluded failures do not count. Types are compared without regard to capitals, so "
            "give every failure its type, and always by the same name."
        )
        return Terms([rule % values, reach % values, *provisos, types])

    def tables(self, result: PatternResult) -> list[Table]:
        return [_failures(result), _types(result)] if result.clusters else []


def _failures(result: PatternResult) -> Table:
    worst = result.clusters[0]
    title = gettext("The failures that come nearest to a pattern")
    if worst.is_pattern:
        title = gettext("The failures that make the pattern")
    columns = [
        Column(gettext("Failed at")),
        Column(gettext("Item")),
        Column(gettext("Type of failure")),
    ]
    rows = [
        (
            Cell(moment(at, result.figures), failure=row),
            Cell(item, is_item=True),
            worst.failure_type,
        )
        for row, item, at in worst.failures[:MAX_FAILURES_LISTED]
    ]
    return Table(title, columns, rows, cut_note(len(rows), len(worst.failures)))


def _types(result: PatternResult) -> Table:
    counted = gettext("Units affected") if result.limit.share else gettext("Failures")
    columns = [
        Column(gettext("Type of failure")),
        Column(counted, is_number=True),
        Column(gettext("Short of a pattern by"), is_number=True),
    ]
    rows = [
        (
            each.failure_type,
            number(each.size),
            number(left)
            if (left := each.threshold - each.size) > 0
            else Cell(gettext("Pattern"), "reject"),
        )
        for each in result.clusters
    ]
    note = gettext("Each type is counted until it makes a pattern.")
    if result.limit.days:
        note = gettext(
            "Each type is counted in its worst %(days)s-day span, until it makes a pattern."
        )
    title = gettext("The commonest types")
    return Table(title, columns, rows, note % {"days": number(result.limit.days)})
