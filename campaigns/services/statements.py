"""The supplier agrees to the specification, and countersigns the result or dissents from it.

`digest` names what the sender saw. A statement that already holds is not entered twice.
"""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.audit.milestones import last_closing
from campaigns.models import Campaign, Requirement, Statement
from campaigns.models.statement import Stance
from campaigns.notifications import tell
from campaigns.outbox import in_each_language, quoted
from campaigns.results import result_of
from campaigns.results.summary import verdict_code
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.statements.position import SupplierPosition
from plans.text import InputError

# By one person after one closing. Every report prints them all, uncut.
MAX_DISSENTS = 5


def agree_specification(user: User, campaign: Campaign, *, digest: str | None = None) -> Statement:
    action = gettext_noop("specification agreed")
    with recording(user, campaign, action, roles=access.SUPPLIER, statuses=access.DRAFT) as ledger:
        if not ledger.records(Requirement).exists():
            raise Conflict(_("The draft has no requirement to agree to yet."))
        current = specification_digest(ledger.campaign)
        if digest not in (None, current):
            raise Conflict(_("The specification has changed since you saw it. Read it again."))
        if held := SupplierPosition.of(ledger.campaign).agreement:
            return held
        statement = Statement(stance=Stance.AGREEMENT, digest=current)
        return _enter(ledger, statement)


def countersign(user: User, campaign: Campaign, *, digest: str | None = None) -> Statement:
    action = gettext_noop("result countersigned")
    with recording(user, campaign, action, roles=access.SUPPLIER, statuses=access.CLOSED) as ledger:
        statement = _on_the_result(ledger.campaign, Stance.COUNTERSIGNATURE)
        if digest not in (None, statement.digest):
            raise Conflict(_("The result has changed since you saw it. Look at it again."))
        if held := SupplierPosition.of(ledger.campaign).countersignature:
            return held
        return _enter(ledger, statement)


def dissent(user: User, campaign: Campaign, *, text: str) -> Statement:
    """Nothing that the administration does after closing can stop this, not even reopening."""
    action = gettext_noop("dissent entered")
    with recording(
        user, campaign, action, roles=access.SUPPLIER_OR_STAND_IN, statuses=access.STARTED
    ) as ledger:
        statement = _on_the_result(ledger.campaign, Stance.DISSENT)
        statement.text = text.strip()
        if not statement.text:
            raise InputError(_("Say what you dissent from, and why."), field="text")
        position = SupplierPosition.of(ledger.campaign)
        last = position.statements[-1] if position.statements else None
        if last and (last.text, last.closed_in) == (statement.text, statement.closed_in):
            return last
        own = (each for each in position.dissents if each.logged_by_id == user.pk)
        if sum(each.closed_in == statement.closed_in for each in own) >= MAX_DISSENTS:
            message = _(
                "You have entered %d statements of dissent since the campaign was closed, which "
                "is the limit."
            )
            raise Conflict(message % MAX_DISSENTS)
        return _enter(ledger, statement)


def require_closing(campaign: Campaign) -> int:
    """The audit entry that last closed the campaign, which may have been reopened since."""
    closing = last_closing(campaign)
    if closing is None:
        raise Conflict(_("There is no result yet. The administration must close the campaign."))
    return closing.sequence


def _on_the_result(campaign: Campaign, stance: Stance) -> Statement:
    statement = Statement(stance=stance, closed_in=require_closing(campaign))
    if campaign.status in access.CLOSED:
        assessment = result_of(campaign).assessment
        statement.digest = result_digest(assessment)
        statement.conclusion = verdict_code(assessment.conclusion)
        statement.logs_complete_through = campaign.logs_complete_through
    return statement


def _enter(ledger: Ledger, statement: Statement) -> Statement:
    _announce(ledger.add(statement))
    return statement


@in_each_language
def _announce(statement: Statement) -> None:
    if statement.stance == Stance.AGREEMENT:
        subject = _("The supplier agrees to the specification")
        news = _("%s has agreed to the specification. If it is changed, the agreement lapses.")
    elif statement.stance == Stance.COUNTERSIGNATURE:
        subject, news = _("The supplier has countersigned"), _("%s has countersigned the result.")
    else:
        subject = _("The supplier dissents")
        news = _("%s has entered a statement of dissent, which every later report will carry:")
    body = f"{news % statement.logged_by}\n\n{quoted(statement.text)}".strip()
    # Colleagues hear too: the administration chose whom to invite to speak for them.
    tell(statement, access.PARTIES, subject, body, statement.logged_by_id)
