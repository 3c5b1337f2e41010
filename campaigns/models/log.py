"""The test log: items, their operating time and their failures."""

from datetime import datetime

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.models.instants import InstantField
from campaigns.models.base import MAX_TEXT_LENGTH, Voidable

MAX_BATCH_SIZE = 1_000_000_000
MAX_AMOUNT = 1e15
BATCH_SIZE = [MinValueValidator(1), MaxValueValidator(MAX_BATCH_SIZE)]
STOP_FIELDS = ("stopped", "restored_at", "replaced_by", "swapped_back_at")
AMOUNT = [MinValueValidator(0), MaxValueValidator(MAX_AMOUNT)]


class Item(Voidable):
    """One unit under test, or a batch of identical ones."""

    name = models.CharField(_("serial number"), max_length=200)
    quantity = models.PositiveIntegerField(_("units"), default=1, validators=BATCH_SIZE)
    description = models.TextField(_("description"), blank=True, max_length=MAX_TEXT_LENGTH)
    site = models.CharField(_("site"), max_length=200, blank=True)
    attributes = models.JSONField(_("attributes"), default=dict, blank=True)  # name to text
    # Neither mark changes test time: see `campaigns.fleet.states`.
    spare = models.BooleanField(_("spare"), default=False)
    retired = models.BooleanField(_("retired"), default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign", "name"], condition=models.Q(voided=False), name="one_item_name"
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:item", args=[self.campaign_id, self.pk])


class LogEntry(Voidable):
    # PostgreSQL checks each constraint row by row, which is slow in a large import.
    # The ledger fills these two in from rows that it holds, and that are never deleted.
    campaign = models.ForeignKey(
        "campaigns.Campaign", models.PROTECT, related_name="+", db_constraint=False
    )
    logged_by = models.ForeignKey(
        User, models.PROTECT, related_name="+", db_index=False, db_constraint=False
    )
    item = models.ForeignKey(Item, models.PROTECT, related_name="+", db_index=False)
    # The sender's own name for the entry, by which a retry is recognised.
    reference = models.CharField(_("reference"), max_length=200, blank=True)

    class Meta:
        abstract = True
        indexes = [
            models.Index(
                fields=["campaign", "reference"],
                condition=models.Q(reference__gt=""),
                name="%(class)s_reference",
            )
        ]

    def __str__(self) -> str:
        return self.item.name

    def get_absolute_url(self) -> str:
        return reverse("campaigns:item", args=[self.campaign_id, self.item_id])


class OperatingPeriod(LogEntry):
    start = InstantField(_("start"))
    end = InstantField(_("end"), null=True, blank=True)
    # Per unit of a batch. Without it, the period earns its elapsed time.
    amount = models.FloatField(_("amount"), null=True, blank=True, validators=AMOUNT)
    quantity = models.PositiveIntegerField(_("units running"), default=1, validators=BATCH_SIZE)
    relevant = models.BooleanField(_("counts as test time"), default=True)

    class Meta:
        verbose_name = _("operating period")
        indexes = [
            *LogEntry.Meta.indexes,
            models.Index(fields=["item", "start"], name="period_of_item"),
            models.Index(
                fields=["campaign", "item"],
                condition=models.Q(end=None, voided=False),
                name="period_open",
            ),
        ]


class MeterReading(LogEntry):
    at = InstantField(_("read at"))
    value = models.FloatField(_("reading"), validators=AMOUNT)
    quantity = models.PositiveIntegerField(_("units running"), default=1, validators=BATCH_SIZE)
    reset = models.BooleanField(_("a new meter starts at this reading"), default=False)

    class Meta:
        verbose_name = _("meter reading")
        indexes = [
            *LogEntry.Meta.indexes,
            models.Index(fields=["item", "at"], name="reading_of_item"),
        ]


class Failure(LogEntry):
    """One cause. Independent causes in one event share their item and instant."""

    numbered = True

    # In order of logging. It never changes, and a void failure keeps its own.
    number = models.PositiveIntegerField(_("number"), default=0, editable=False)
    at = InstantField(_("failed at"))
    description = models.TextField(_("what happened"), blank=True, max_length=MAX_TEXT_LENGTH)
    failure_type = models.CharField(_("failure type"), max_length=200, blank=True)
    consequences = models.JSONField(_("consequences"), default=list, blank=True)
    # Where a file gave only a count, `at` is an estimate within this span.
    span_start = InstantField(_("estimated, not before"), null=True, blank=True)
    span_end = InstantField(_("estimated, not after"), null=True, blank=True)
    findings = models.TextField(_("repair findings"), blank=True, max_length=MAX_TEXT_LENGTH)
    part_replaced = models.CharField(_("part replaced"), max_length=200, blank=True)
    # The audit entry that last wrote those two.
    repair_recorded_in = models.PositiveIntegerField(null=True, blank=True, editable=False)
    # The failure owns its stop: see `analysis.stops`. A spare runs from `restored_at`.
    stopped = models.BooleanField(_("the item stopped"), default=False)
    restored_at = InstantField(_("restored at"), null=True, blank=True)
    replaced_by = models.ForeignKey(
        Item,
        models.PROTECT,
        related_name="+",
        null=True,
        blank=True,
        verbose_name=_("replaced by"),
    )
    swapped_back_at = InstantField(_("swapped back at"), null=True, blank=True)

    class Meta:
        verbose_name = _("failure")
        indexes = [
            *LogEntry.Meta.indexes,
            models.Index(fields=["item", "at"], name="failure_of_item"),
            models.Index(fields=["campaign", "at"], name="failure_in_time"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["campaign", "number"], name="one_failure_number")
        ]

    def __str__(self) -> str:
        return f"#{self.number} {self.item.name}"

    def get_absolute_url(self) -> str:
        return reverse("campaigns:failure", args=[self.campaign_id, self.pk])

    @property
    def estimated(self) -> bool:
        return self.span_start is not None

    @property
    def replaced_at(self) -> datetime | None:
        """When its spare took over: at once, unless it says when service was restored."""
        return (self.restored_at or self.at) if self.replaced_by_id else None

    @property
    def back_at(self) -> datetime | None:
        """When the failed item itself ran again."""
        return self.swapped_back_at if self.replaced_by_id else self.restored_at
