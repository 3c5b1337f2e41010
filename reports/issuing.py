"""Drafting and issuing a campaign's reports.

A report is read from one snapshot and rendered with no lock held. One short transaction then
checks that it may still be issued, and stores it: a process that dies before that leaves nothing.
"""

import hashlib
import logging
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.confirmation import Confirmation, confirm_identity
from accounts.errors import Conflict
from accounts.languages import in_english
from accounts.models import User
from accounts.snapshot import consistent_reading
from campaigns import access
from campaigns.audit import milestones
from campaigns.audit.ledger import recording, required_reason
from campaigns.models import Campaign
from campaigns.results import Snapshot, take_snapshot
from campaigns.results.summary import verdict_code
from campaigns.services.proposals import count_pending
from plans.text import InputError
from reports.certificates import fingerprint
from reports.content.approval import MEANINGS
from reports.keys import Keyring, SigningKey
from reports.models import Language, Report, ReportStage, reports_of
from reports.proof import Approval, Authentication, Heading, Kind, Replaced
from reports.record import read_record
from reports.record.acts import iso

log = logging.getLogger("reltest.reports")


@dataclass(frozen=True)
class ReportOptions:
    """What the approver asks for. `replaces` is the number of the current report, if any."""

    stage: str
    language: str = Language.ENGLISH
    replaces: str = ""
    reason: str = ""
    expected_conclusion: str = ""  # if given, the report is refused should it conclude otherwise


def keyring() -> Keyring:
    return Keyring.of_installation(settings.RELTEST_HOME)


def current_report(campaign: Campaign) -> Report | None:
    return reports_of([campaign.pk]).first()


def draft_report(user: User, campaign: Campaign, language: str = Language.ENGLISH) -> bytes:
    """A watermarked, unsigned PDF for any member. Nothing is stored."""
    from reports.rendering import render_report

    access.require_status(access.membership_in(user, campaign.pk).campaign, access.STARTED)
    _require_choice(language, Language.values, "language")
    with consistent_reading(), translation.override(language):
        snapshot = take_snapshot(campaign.pk)
        record = read_record(snapshot)
    heading = Heading(
        number="",
        kind=Kind.DRAFT,
        language=language,
        made_at=iso(timezone.now()),
        approval=None,
        supersedes=None,
    )
    return render_report(heading, record, snapshot.case, None).pdf


def issue_report(
    user: User,
    campaign: Campaign,
    options: ReportOptions,
    *,
    password: str,
    code: str = "",
    request: HttpRequest | None = None,
) -> Report:
    """Call it outside any transaction. `confirm_identity` takes the last three arguments."""
    access.membership_in(user, campaign.pk, access.ADMINISTRATION)
    _require_choice(options.stage, ReportStage.values, "stage")
    _require_choice(options.language, Language.values, "language")
    confirmation = confirm_identity(request, user, password, code)
    report = _prepare(user, confirmation, campaign.pk, options, keyring().signing_key())
    action = milestones.REPORT_ISSUED
    with recording(
        user, campaign, action, roles=access.ADMINISTRATION, statuses=access.STARTED
    ) as ledger:
        _require_issuable(ledger.campaign, options)
        # An interim report stays true of the moment it names, so busy logging cannot starve it.
        if options.stage == ReportStage.FINAL and ledger.campaign.audit_head != report.trail_head:
            raise Conflict(_("The campaign changed while the report was being made. Try again."))
        ledger.reason = report.reason
        return ledger.add(report)


def final_report_obstacle(campaign: Campaign) -> str:
    """Why no final report can be issued now; empty if one can."""
    if campaign.status not in access.CLOSED:
        return _("A final report needs a closed campaign.")
    if pending := count_pending(campaign.pk):
        return _("A final report needs every proposal settled. Pending: %d.") % pending
    return ""


def _prepare(
    user: User,
    confirmation: Confirmation,
    campaign_id: int,
    options: ReportOptions,
    key: SigningKey,
) -> Report:
    from reports.rendering import render_report, require_verified
    from reports.timestamping import NoTimestamp

    with consistent_reading():
        snapshot = take_snapshot(campaign_id)
        earlier = _require_issuable(snapshot.campaign, options)
        reason = required_reason(options.reason) if earlier else ""
        with translation.override(options.language):
            heading = _heading(user, confirmation, snapshot, options)
            record = read_record(snapshot)
    if earlier:
        heading["supersedes"] = Replaced(
            number=earlier.number, sha256=earlier.sha256, reason=reason
        )
    try:
        pdf, conclusion = render_report(heading, record, snapshot.case, key)
    except InputError as error:
        if not isinstance(error.__cause__, NoTimestamp):
            raise
        with in_english():
            log.error("a report was not signed: %s", str(error.__cause__))
        raise InputError(_("%s Tell the operator of this site.") % error) from error
    if options.expected_conclusion not in ("", verdict_code(conclusion)):
        raise Conflict(_("The verdict has changed since you saw it. Look at it again first."))
    require_verified(pdf, key)
    return Report(
        number=heading["number"],
        stage=options.stage,
        language=options.language,
        conclusion=verdict_code(conclusion),
        replaces=earlier,
        reason=reason,
        trail_length=snapshot.campaign.audit_length,
        trail_head=snapshot.campaign.audit_head,
        certificate_fingerprint=fingerprint(key.certificate),
        size=len(pdf),
        sha256=hashlib.sha256(pdf).hexdigest(),
        content=pdf,
    )


def _heading(
    user: User, confirmation: Confirmation, snapshot: Snapshot, options: ReportOptions
) -> Heading:
    campaign, now = snapshot.campaign, iso(timezone.now())
    issued = Report.objects.filter(campaign=campaign).count()
    return Heading(
        number=f"RT-{campaign.pk:04d}-{issued + 1:02d}",
        kind=str(options.stage),
        language=str(options.language),
        made_at=now,
        approval=Approval(
            name=user.name,
            email=user.email,
            organisation=user.organisation.name,
            at=now,
            meaning=_(MEANINGS[options.stage]),
            authentication=Authentication(
                provider=confirmation.issuer, second_factor=confirmation.code
            ),
        ),
        supersedes=None,
    )


def _require_issuable(campaign: Campaign, options: ReportOptions) -> Report | None:
    """Return the report that this one replaces."""
    access.require_status(campaign, access.STARTED)
    if options.stage == ReportStage.FINAL and (obstacle := final_report_obstacle(campaign)):
        raise Conflict(obstacle, field="stage")
    current = current_report(campaign)
    if current is None and options.replaces:
        raise Conflict(_("The campaign has no report to replace."), field="replaces")
    if current and options.replaces != current.number:
        message = _("Report %s has been issued. A new one must name it as the one it replaces.")
        raise Conflict(message % current.number, field="replaces")
    return current


def _require_choice(value: str, choices: list[str], field: str) -> None:
    if value not in choices:
        message = _("The %(field)s must be one of: %(choices)s.")
        raise InputError(message % {"field": field, "choices": ", ".join(choices)}, field=field)
