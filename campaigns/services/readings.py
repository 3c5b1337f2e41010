from datetime import datetime
from typing import Any

from django.utils.translation import gettext_noop

from accounts.models import User
from accounts.models.users import Role
from campaigns.audit.ledger import Ledger
from campaigns.consent import Reason
from campaigns.models import Item, MeterReading
from campaigns.services.entries import add_entry, earlier_delivery
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_reading, falls_between_readings

COMPARED = ("item_id", "at", "value", "reset")


def log_reading(user: User, item: Item, **values: Any) -> MeterReading:
    with as_party_while_running(user, item.campaign, gettext_noop("reading logged")) as ledger:
        return enter_reading(ledger, item, **values)


def enter_reading(
    ledger: Ledger,
    item: Item,
    *,
    at: datetime,
    value: float,
    reset: bool = False,
    reference: str = "",
) -> MeterReading:
    """Log a meter reading.

    One that falls between two others moves time that is already logged. From a supplier it is
    therefore stored void, with a correction that brings it in once approved.
    """
    reading = MeterReading(
        item=item, at=at, value=value, reset=reset, quantity=item.quantity, reference=reference
    )
    if earlier := earlier_delivery(ledger, reading, COMPARED):
        return earlier
    check_reading(ledger.campaign, reading)
    if ledger.role == Role.SUPPLIER and falls_between_readings(ledger.campaign, reading):
        return add_entry(ledger, reading, waits_because=Reason.BETWEEN_READINGS)
    return add_entry(ledger, reading)
