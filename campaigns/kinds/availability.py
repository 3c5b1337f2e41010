"""A least measured availability."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from analysis.kinds.availability import AvailabilityResult, AvailabilityTarget
from analysis.sentences import fine_percent
from campaigns.kinds.base import Presentation, Values
from campaigns.kinds.display import Cell, Column, Table, Terms, cut_note, moment
from campaigns.kinds.forms import ShareField, UseField
from campaigns.kinds.span import SpanForm, SpanShape, require_fixed, span_of, span_sentence
from campaigns.models import Campaign, Requirement
from plans.figures import amount
from plans.units import convert


class AvailabilityForm(SpanForm):
    field_order = ["minimum", "longest_outage"]

    minimum = ShareField(_("Least availability"), help_text=_("Such as 99.5 %."))
    longest_outage = UseField(
        _("Longest outage allowed"),
        help_text=_(
            "Only if your contract sets one. A single longer outage rejects the equipment."
        ),
        required=False,
    )


class AvailabilityShape(SpanShape):
    minimum = serializers.FloatField(help_text="The least availability, as a fraction.")
    longest_outage = serializers.FloatField(required=False, help_text="In the campaign's unit.")


class MeasuredAvailability(Presentation[AvailabilityTarget, AvailabilityResult]):
    name = "availability"
    label = _("Availability")
    clause = _("“The equipment shall be available at least 99.5 % of the time.”")
    meaning = _(
        "The share of the time in which the items were in service, and not down after a failure."
    )
    form_class = AvailabilityForm
    shape = AvailabilityShape
    example = {"minimum": 0.995, "span_months": 12, "first_month": "2026-03"}

    def criterion(self, values: Values) -> AvailabilityTarget:
        return AvailabilityTarget(values["minimum"], values.get("longest_outage"), span_of(values))

    def has_amounts(self, target: AvailabilityTarget) -> bool:
        return target.longest_outage is not None

    def obstacle(self, campaign: Campaign) -> str:
        if campaign.unit_seconds:
            return ""
        message = gettext(
            "Availability needs a campaign that counts in a unit of time, such as hours. This one "
            "counts in %(unit)s."
        )
        return message % {"unit": campaign.unit}

    def check(
        self, campaign: Campaign, requirement: Requirement, target: AvailabilityTarget
    ) -> None:
        require_fixed(target.span)

    def terms(
        self, target: AvailabilityTarget, unit: str, result: AvailabilityResult | None
    ) -> Terms:
        values = {
            "minimum": fine_percent(target.minimum),
            "limit": amount(target.longest_outage, unit),
            "down": amount(convert(1 - target.minimum, "y", "h"), "h", 3),
        }
        rules = [
            gettext(
                "The availability of all items together must be at least %(minimum)s. For an item "
                "that runs round the clock, that allows %(down)s of downtime a year."
            )
            % values,
            gettext(
                "An item is down from a failure that counts until it is restored or replaced. The "
                "downtime of an excluded failure is left out."
            ),
            span_sentence(target.span),
        ]
        if target.longest_outage:
            rules.insert(1, gettext("No outage may last longer than %(limit)s.") % values)
        return Terms(rules)

    def tables(self, result: AvailabilityResult) -> list[Table]:
        figures, count = result.figures, result.measured.outages
        if not result.longest:
            return []
        columns = [
            Column(gettext("Down from")),
            Column(gettext("Item")),
            Column(gettext("Down time"), is_number=True),
        ]
        rows = [
            (
                Cell(moment(each.at, figures), failure=each.row),
                Cell(each.item, is_item=True),
                amount(each.length, figures.unit, 4),
            )
            for each in result.longest
        ]
        marked = 0 if result.has_long_outage else None
        title = gettext("Outages, the longest first")
        return [Table(title, columns, rows, cut_note(len(rows), count), marked)]
