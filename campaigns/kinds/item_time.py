"""A least time for each item."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from rest_framework import serializers

from analysis.kinds.item_time import ItemTimeResult, LeastItemTime
from campaigns.kinds.base import Presentation, Shape, Values
from campaigns.kinds.display import Cell, Column, Table, Terms, cut_note
from campaigns.kinds.forms import CriterionForm, UseField
from plans.acceleration import both_times
from plans.figures import amount


class ItemTimeForm(CriterionForm):
    time = UseField(_("Least use of each item"))


class ItemTimeShape(Shape):
    time = serializers.FloatField(help_text="For each item, in the campaign's unit.")


class ItemTime(Presentation[LeastItemTime, ItemTimeResult]):
    name = "item_time"
    label = _("Least time per item")
    clause = _("“Each unit shall run for at least 500 hours.”")
    meaning = _("It prevents an acceptance that rests on a few items while the others hardly ran.")
    form_class = ItemTimeForm
    shape = ItemTimeShape
    example = {"time": 500}

    def criterion(self, values: Values) -> LeastItemTime:
        return LeastItemTime(values["time"])

    def has_amounts(self, least: LeastItemTime) -> bool:
        return True

    def durations(self, least: LeastItemTime) -> list[tuple[StrOrPromise, float]]:
        return [(_("Least use of each item"), least.time)]

    def terms(self, least: LeastItemTime, unit: str, result: ItemTimeResult | None) -> Terms:
        rule = gettext("The equipment cannot be accepted until each item has run %(time)s.")
        exempt = gettext(
            "An item is exempt if it never ran, was replaced, or has failed for good. This clause "
            "can hold back an acceptance, but it never rejects."
        )
        down = gettext(
            "Only an item that is not repairable fails for good. A repairable one must be restored "
            "and run on, or be replaced by a spare. Retiring it is not enough."
        )
        return Terms([rule % {"time": amount(least.time, unit)}, exempt, down])

    def tables(self, result: ItemTimeResult) -> list[Table]:
        if not result.short:
            return []
        unit, factor = result.figures.unit, result.figures.acceleration
        columns = [
            Column(gettext("Item")),
            Column(gettext("Has run"), is_number=True),
            Column(gettext("Still to run"), is_number=True),
        ]
        rows = [
            (
                Cell(item, is_item=True),
                both_times(time, unit, factor, 4),
                both_times(result.required - time, unit, factor, 4, up=True),
            )
            for item, time in result.shortest
        ]
        title = gettext("Items that are short of time")
        return [Table(title, columns, rows, cut_note(len(rows), result.short))]
