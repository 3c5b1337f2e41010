from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns.audit.ledger import Ledger
from campaigns.change_dates import STOP_COLUMNS
from campaigns.models import Correction, Failure, Item
from campaigns.models.base import State
from campaigns.services.entries import earlier_delivery
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_failure
from campaigns.services.periods import take_out_of_service
from campaigns.services.stops import add_with_stop, fill_in_stop
from campaigns.stops import open_stops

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
    stopped: bool = False,
    restored_at: datetime | None = None,
    replaced_by: Item | None = None,
    swapped_back_at: datetime | None = None,
    end_period: bool = False,
) -> Failure:
    """Log a failure, which counts at once. Log each independent cause of an event by itself.

    `end_period` stops the item by ending its open period, as programs written for 1.0.0 expect.
    """
    failure = Failure(
        item=item,
        at=at,
        description=description,
        failure_type=" ".join(failure_type.split()),
        consequences=list(consequences),
        reference=reference,
    )
    # A new period would end the stops of a batch's other units.
    stopped |= end_period and open_stops(ledger.campaign).filter(item=item).exists()
    given = {
        "stopped": stopped,
        "restored_at": restored_at,
        "replaced_by_id": replaced_by and replaced_by.pk,
        "swapped_back_at": swapped_back_at,
    }
    stop = {name: value for name, value in given.items() if value}
    if earlier := earlier_delivery(ledger, failure, COMPARED):
        _complete(ledger, earlier, stop)
        return earlier
    check_failure(ledger.campaign, failure)
    if stop:
        add_with_stop(ledger, failure, stop)
        return failure
    ledger.add(failure)
    if end_period:
        take_out_of_service(ledger, item, failure.at)
    return failure


def _complete(ledger: Ledger, failure: Failure, stop: dict[str, Any]) -> None:
    """A ticket that is sent again may now say when its item was restored, but alters nothing."""
    corrections = Correction.objects.filter(record_kind=Failure.kind(), record_id=failure.pk)
    approved = corrections.filter(state=State.APPROVED)
    if not stop or failure.voided or approved.filter(new__has_any_keys=STOP_COLUMNS).exists():
        return
    has_resumed = failure.restored_at or failure.replaced_by_id
    if not has_resumed:
        fill_in_stop(ledger, failure, stop)
    elif any(getattr(failure, name) != value for name, value in stop.items()):
        message = _("The reference “%s” already belongs to an entry with other values.")
        raise Conflict(message % failure.reference, field="reference")
