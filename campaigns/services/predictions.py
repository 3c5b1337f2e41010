"""The supplier's predictions, and the administration's agreement to their data sources."""

from collections.abc import Collection, Mapping, Sequence

from django.core.files import File
from django.core.files.base import ContentFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from analysis.prediction import STATEMENTS, PredictionTarget
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.models import Prediction, Requirement
from campaigns.models.base import MAX_TEXT_LENGTH, State
from campaigns.models.requirement import Characteristic
from campaigns.services.attachments import add_attachment, attachments_of
from campaigns.services.proposals import deciding, settle, still_pending, submit
from plans.text import InputError


def submit_prediction(
    user: User,
    requirement: Requirement,
    *,
    value: float,
    statements: Mapping[str, str],
    relies_on: Collection[int] = (),
    files: Sequence[File] = (),
    keep_files: bool = False,
) -> Prediction:
    """Submit or revise a prediction, complete or not. One that was agreed counts until this is.

    `keep_files` carries the files of the last submission over.
    """
    action = gettext_noop("prediction submitted")
    with recording(user, requirement.campaign, action, roles=access.SUPPLIER) as ledger:
        requirement = ledger.current(requirement)
        target = requirement.for_analysis().criterion
        if not isinstance(target, PredictionTarget):
            raise InputError(_("This requirement is not verified by prediction."))
        target.check_value(value)
        last = ledger.records(Prediction).filter(requirement=requirement).last()
        prediction = Prediction(
            requirement=requirement,
            value=value,
            statements=_checked_statements(statements),
            relies_on=_checked_durations(ledger, relies_on),
        )
        submit(ledger, prediction)
        if last and last.is_pending:
            settle(ledger, last, State.WITHDRAWN, announce=False)
        for kept in attachments_of([last] if last and keep_files else []):
            add_attachment(ledger, prediction, ContentFile(bytes(kept.content), kept.name))
        for file in files:
            add_attachment(ledger, prediction, file)
    return prediction


def agree_data_sources(user: User, prediction: Prediction, *, reason: str) -> None:
    with deciding(user, prediction, gettext_noop("data sources agreed"), reason) as ledger:
        prediction = still_pending(ledger, prediction)
        if "data_sources" not in prediction.statements:
            raise Conflict(_("The prediction names no data sources to agree to."))
        settle(ledger, prediction, State.APPROVED)


def _checked_statements(statements: Mapping[str, str]) -> dict[str, str]:
    for key, text in statements.items():
        if key not in STATEMENTS:
            message = _("The statements of a prediction are: %s.") % ", ".join(STATEMENTS)
            raise InputError(message, field="statements")
        if len(text) > MAX_TEXT_LENGTH:
            raise InputError(_("Use at most %d characters.") % MAX_TEXT_LENGTH, field=key)
    return {key: text.strip() for key, text in statements.items() if text.strip()}


def _checked_durations(ledger: Ledger, ids: Collection[int]) -> list[int]:
    tests = ledger.records(Requirement).filter(characteristic=Characteristic.MEAN_DURATION)
    if not set(ids) <= set(tests.values_list("pk", flat=True)):
        message = _("A prediction can rely only on this campaign's mean-duration requirements.")
        raise InputError(message, field="relies_on")
    return sorted(set(ids))
