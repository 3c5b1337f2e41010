"""Which records can be corrected or voided, and how."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from analysis.serials import normal_serial
from campaigns.audit.ledger import Ledger
from campaigns.models import Campaign, Failure, Item, MeterReading, OperatingPeriod, Trial
from campaigns.models.base import State, Voidable
from campaigns.models.log import STOP_FIELDS
from campaigns.models.simulation import RESULT_FIELDS
from campaigns.services import log_rules
from campaigns.services.classification_rules import check_dependants
from campaigns.services.ended_by_failure import change_failure
from campaigns.services.proposals import settle
from campaigns.services.stop_rules import check_stop, tidy_stop
from campaigns.services.trial_rules import check_trial


def _change(ledger: Ledger, record: Voidable, values: Mapping[str, Any]) -> None:
    ledger.change(record, **values)


@dataclass(frozen=True)
class Correctable:
    model: type[Voidable]
    fields: tuple[str, ...]
    # Those of `fields` that cannot help a supplier, and so need no approval.
    harmless: tuple[str, ...]
    # Raises InputError if the record, changed but not yet saved, breaks a rule.
    check: Callable[[Campaign, Any], None]
    # Writes checked values, by column, with what follows from them in other records.
    change: Callable[[Ledger, Any, Mapping[str, Any]], None] = _change
    # Given the record and its corrected copy, sets in the copy what follows from the change.
    tidy: Callable[[Any, Any], None] | None = None


def _tidy_item(item: Item, corrected: Item) -> None:
    if corrected.name != item.name:
        corrected.name = normal_serial(corrected.name)


def _tidy_failure(failure: Failure, corrected: Failure) -> None:
    if corrected.at != failure.at:
        corrected.span_start = corrected.span_end = None
    tidy_stop(failure, corrected)


def _check_failure(campaign: Campaign, failure: Failure) -> None:
    log_rules.check_failure(campaign, failure)
    check_stop(campaign, failure)
    check_dependants(campaign, failure)


def _change_failure(ledger: Ledger, failure: Failure, values: Mapping[str, Any]) -> None:
    change_failure(ledger, failure, values)
    if failure.voided:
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
        ("item", "at", "description", "failure_type", "consequences", *STOP_FIELDS),
        ("description",),
        _check_failure,
        _change_failure,
        _tidy_failure,
    ),
)
CORRECTABLE = {rule.model.kind(): rule for rule in _RULES}
