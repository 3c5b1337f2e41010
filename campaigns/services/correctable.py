"""Which records can be corrected or voided, and how."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from analysis.serials import normal_serial
from campaigns.audit.ledger import Ledger
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod, Trial
from campaigns.models.base import State, Voidable
from campaigns.models.simulation import RESULT_FIELDS
from campaigns.services import log_rules
from campaigns.services.classification_rules import check_dependants
from campaigns.services.proposals import settle
from campaigns.services.trial_rules import check_trial


@dataclass(frozen=True)
class Correctable:
    model: type[Voidable]
    fields: tuple[str, ...]
    # Those of `fields` that cannot help a supplier, and so need no approval.
    harmless: tuple[str, ...]
    # Raises InputError if the record, changed but not yet saved, breaks a rule.
    check: Callable[[Campaign, Any], None]
    after_voiding: Callable[[Ledger, Any], None] | None = None
    # Given the record and its corrected copy, sets in the copy what follows from the change.
    tidy: Callable[[Any, Any], None] | None = None


def _tidy_item(item: Item, corrected: Item) -> None:
    if corrected.name != item.name:
        corrected.name = normal_serial(corrected.name)


def _tidy_failure(failure: Failure, corrected: Failure) -> None:
    if corrected.at != failure.at:
        corrected.span_start = corrected.span_end = None


def _check_failure(campaign: Campaign, failure: Failure) -> None:
    log_rules.check_failure(campaign, failure)
    check_dependants(campaign, failure)


def _drop_proposed_exclusion(ledger: Ledger, failure: Failure) -> None:
    for proposal in failure.classifications.filter(state=State.PROPOSED):
        settle(ledger, proposal, State.WITHDRAWN, announce=False)


_RULES = (
    Correctable(
        Item,
        ("name", "quantity", "description"),
        ("description",),
        log_rules.check_item,
        tidy=_tidy_item,
    ),
    Correctable(
        OperatingPeriod,
        ("start", "end", "amount", "quantity", "relevant"),
        (),
        log_rules.check_period,
    ),
    Correctable(Trial, RESULT_FIELDS, ("remarks",), check_trial),
    Correctable(MeterReading, ("at", "value", "reset"), (), log_rules.check_reading),
    Correctable(
        Failure,
        ("item", "at", "description", "failure_type", "consequences"),
        ("description",),
        _check_failure,
        _drop_proposed_exclusion,
        _tidy_failure,
    ),
)
CORRECTABLE = {rule.model.kind(): rule for rule in _RULES}
