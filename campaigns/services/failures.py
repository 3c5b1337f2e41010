from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.utils.translation import gettext_noop

from accounts.models import User
from campaigns.audit.ledger import Ledger
from campaigns.models import Failure, Item
from campaigns.services.entries import earlier_delivery
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_failure
from campaigns.services.periods import take_out_of_service

COMPARED = ("item_id", "at", "description", "failure_type", "consequences")


def log_failure(user: User, item: Item, **values: Any) -> Failure:
    with as_party_while_running(user, item.campaign, gettext_noop("failure logged")) as ledger:
        return enter_failure(ledger, item, **values)


def enter_failure(
    ledger: Ledger,
    item: Item,
    *,
    at: datetime,
    description: str = "",
    failure_type: str = "",
    consequences: Sequence[str] = (),
    reference: str = "",
    end_period: bool = False,
) -> Failure:
    """Log a failure, which counts at once. Log each independent cause of an event by itself."""
    failure = Failure(
        item=item,
        at=at,
        description=description,
        failure_type=" ".join(failure_type.split()),
        consequences=list(consequences),
        reference=reference,
    )
    if earlier := earlier_delivery(ledger, failure, COMPARED):
        return earlier
    check_failure(ledger.campaign, failure)
    ledger.add(failure)
    if end_period:
        take_out_of_service(ledger, item, failure.at)
    return failure
