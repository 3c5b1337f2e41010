"""Comments on failures and proposals, requests for more evidence, and their answers.

They change no figure, so they go on after closing, as decisions do.
"""

from collections.abc import Sequence

from django.core.files import File
from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.discussion import comments_on, open_request
from campaigns.models import Comment, Failure
from campaigns.models.base import CampaignRecord, Proposal, other_party
from campaigns.models.comment import Purpose
from campaigns.notifications import announce_comment
from campaigns.services.attachments import attach_all
from campaigns.services.proposals import deciding, still_pending

MAX_COMMENTS = 100  # by one party on one record
DISCUSSED = (Failure, Proposal)


def add_comment(user: User, record: CampaignRecord, *, text: str) -> Comment:
    if not isinstance(record, DISCUSSED):
        raise Http404
    action = gettext_noop("comment added")
    with recording(
        user, record.campaign, action, roles=access.PARTIES, statuses=access.ANY_STATUS
    ) as ledger:
        return _enter(ledger, ledger.current(record), Purpose.COMMENT, text)


def ask_for_evidence(user: User, proposal: Proposal, *, reason: str) -> Comment:
    """The proposal stays pending, and awaits the other party. It can still be decided."""
    with deciding(user, proposal, gettext_noop("more evidence requested"), reason) as ledger:
        proposal = still_pending(ledger, proposal)
        if not proposal.listed().filter(pk=proposal.pk).exists():
            raise Conflict(_("This is decided with its corrective action. Ask about that instead."))
        return _enter(ledger, proposal, Purpose.REQUEST, ledger.reason)


@transaction.atomic
def answer_request(
    user: User, proposal: Proposal, *, text: str, files: Sequence[File] = ()
) -> Comment:
    """Hand the proposal back to its approver. The files are attached to it."""
    action, roles = gettext_noop("request for evidence answered"), [other_party(proposal.approver)]
    with recording(
        user, proposal.campaign, action, roles=roles, statuses=access.ANY_STATUS
    ) as ledger:
        if open_request(still_pending(ledger, proposal)) is None:
            raise Conflict(_("No request for evidence awaits an answer. Add a comment instead."))
        answer = _enter(ledger, proposal, Purpose.ANSWER, text)
    attach_all(user, proposal, files)
    return answer


def _enter(ledger: Ledger, record: CampaignRecord, purpose: Purpose, text: str) -> Comment:
    if comments_on([record]).filter(logged_as=ledger.role).count() >= MAX_COMMENTS:
        message = _("Your side has written %(limit)d comments here, which is the limit.")
        raise Conflict(message % {"limit": MAX_COMMENTS})
    comment = ledger.add(
        Comment(record_kind=record.kind(), record_id=record.pk, purpose=purpose, text=text.strip())
    )
    announce_comment(comment, record)
    return comment
