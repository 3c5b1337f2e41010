from campaigns.services import comments, invitations
from campaigns.services.attachments import attach
from tests.photos import photo
from tests.routes.route import (
    ADMINISTRATION,
    MEMBERS,
    PARTIES,
    SUPPLIER,
    Route,
    form,
    kind_and_pk,
    pk,
)

TEXT, REASON, REPAIR = {"text": "Seen"}, {"reason": "Send the log"}, {"findings": "A dry joint"}


def asked(world):
    comments.ask_for_evidence(world.cast.buyer, world.proposal, **REASON)
    return [world.proposal.kind(), world.proposal.pk]


def a_photo(world):
    return [attach(world.cast.maker, world.failure, photo()).pk, "small"]


def a_comment(world):
    return {"record_kind": "failure", "record_id": world.failure.pk, **TEXT}


def sent_by_supplier(world):
    issued = invitations.invite(world.cast.maker, world.campaign, "new@example.org", "supplier")
    return [issued.invitation.pk]


ROUTES = [
    Route("campaigns:corrective-actions", MEMBERS),
    Route("campaigns:photo", MEMBERS, args=a_photo),
    form(
        "campaigns:record-repair",
        PARTIES,
        args=pk("failure"),
        data=lambda w: REPAIR | {"version": w.failure.version},
    ),
    form("campaigns:comment", PARTIES, args=kind_and_pk("failure"), data=TEXT),
    form("campaigns:ask-for-evidence", ADMINISTRATION, args=kind_and_pk("proposal"), data=REASON),
    form("campaigns:answer", SUPPLIER, args=asked, data=TEXT),
    form(
        "campaigns:review",
        ADMINISTRATION,
        args=kind_and_pk("correction"),
        data=REASON | {"decision": "decline"},
    ),
    form("campaigns:dismiss-notice", PARTIES, args=[1]),
    Route("api:photo", MEMBERS, args=a_photo),
    Route("api:record-repair", post=PARTIES, args=pk("failure"), data=REPAIR),
    Route("api:comments", MEMBERS, post=PARTIES, data=a_comment),
    Route("api:ask-for-evidence", post=ADMINISTRATION, args=kind_and_pk("proposal"), data=REASON),
    Route("api:answer", post=SUPPLIER, args=asked, data=TEXT),
    Route("api:notices", MEMBERS),
    Route("api:dismiss-notice", post=PARTIES, args=[1]),
    Route("api:invitation", delete=PARTIES, args=sent_by_supplier),
]
