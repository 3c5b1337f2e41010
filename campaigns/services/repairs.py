from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns.audit.ledger import require_version
from campaigns.models import Failure
from campaigns.services.ledger_access import as_party_until_closed


def record_repair(
    user: User,
    failure: Failure,
    *,
    findings: str | None = None,
    part_replaced: str | None = None,
    version: int | None = None,
) -> Failure:
    """Say what the repair found. No verdict depends on it, so it needs no approval.

    What is not given stays as it is.
    """
    with as_party_until_closed(user, failure.campaign, gettext_noop("repair recorded")) as ledger:
        failure = ledger.current(failure)
        require_version(failure, version)
        if failure.voided:
            raise Conflict(_("The failure is void."))
        given = {"findings": findings, "part_replaced": part_replaced}
        values = {name: text.strip() for name, text in given.items() if text is not None}
        if any(text != getattr(failure, name) for name, text in values.items()):
            ledger.change(failure, **values, repair_recorded_in=ledger.sequence)
    return failure
