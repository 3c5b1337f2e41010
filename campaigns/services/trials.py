"""Recording what happened to simulated failures. A result sent again is stored once."""

from collections.abc import Sequence

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from analysis import trials as analysed
from campaigns.audit.ledger import Ledger
from campaigns.audit.subjects import counted_trials
from campaigns.audit.validation import validate
from campaigns.models import Campaign, ScheduleDraw, Trial
from campaigns.models.simulation import DURATION_FIELDS, RESULT_FIELDS
from campaigns.services.attachments import add_attachment
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.trial_rules import check_number, scheduled_count
from importing.findings import Findings
from importing.simulation.trials import TrialRow
from plans.text import InputError

_COLUMNS = ("number", *RESULT_FIELDS)


def record_trial(
    user: User, campaign: Campaign, result: analysed.Trial, *, remarks: str = ""
) -> Trial:
    with as_party_while_running(user, campaign, gettext_noop("trial recorded")) as ledger:
        earlier = ledger.records(Trial).filter(number=result.number, voided=False).first()
        trial = _checked(result, remarks, earlier, scheduled_count(ledger.campaign))
        return earlier or ledger.add(trial)


def record_trials(
    user: User, campaign: Campaign, rows: Sequence[TrialRow], *, file: File | None = None
) -> int:
    """All or nothing, with every fault listed. Returns how many of the trials were new."""
    with as_party_while_running(user, campaign, gettext_noop("trials recorded")) as ledger:
        new = _new_trials(ledger, rows)
        if new:
            ledger.subject = counted_trials(len(new))
            values = (tuple(getattr(trial, name) for name in _COLUMNS) for trial in new)
            ledger.add_rows(Trial, _COLUMNS, values)
        if new and file:
            add_attachment(ledger, ledger.records(ScheduleDraw).earliest("pk"), file)
    return len(new)


def _new_trials(ledger: Ledger, rows: Sequence[TrialRow]) -> list[Trial]:
    known = {trial.number: trial for trial in ledger.records(Trial).filter(voided=False)}
    scheduled, findings = scheduled_count(ledger.campaign), Findings()
    for row in rows:
        try:
            trial = _checked(row.trial, row.remarks, known.get(row.trial.number), scheduled)
            known.setdefault(trial.number, trial)
        except InputError as error:
            findings.fault(row.place, str(error))
    findings.raise_if_blocked()
    return [trial for trial in known.values() if trial.pk is None]


def _checked(result: analysed.Trial, remarks: str, earlier: Trial | None, scheduled: int) -> Trial:
    check_number(result.number, scheduled)
    if earlier and earlier.for_analysis() != result:
        message = _("Trial %d already has another result. If that one is wrong, correct it.")
        raise Conflict(message % result.number, field="number")
    trial = Trial(
        number=result.number,
        detected=result.detected,
        units=result.units,
        remarks=remarks,
        **{DURATION_FIELDS[activity]: minutes for activity, minutes in result.minutes.items()},
    )
    validate(trial)
    return trial
