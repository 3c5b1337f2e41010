from campaigns.results import result_of
from campaigns.services.campaigns import close_campaign, reopen_campaign
from campaigns.statements.digests import result_digest, specification_digest
from tests.cast import hour
from tests.routes.route import MEMBERS, SUPPLIER, Route, form

DISSENT = {"text": "The site was too hot."}


def specification_seen(world):
    return {"digest": specification_digest(world.campaign)}


def result_seen(world):
    """The campaign is closed only after a row's data are made."""
    close_campaign(world.cast.buyer, world.campaign, logs_complete_through=hour(1000))
    digest = result_digest(result_of(world.campaign).assessment)
    reopen_campaign(world.cast.buyer, world.campaign, reason="To close again")
    return {"digest": digest}


ROUTES = [
    Route("campaigns:statements", MEMBERS),
    form("campaigns:agree-specification", SUPPLIER, status="draft"),
    form("campaigns:countersign", SUPPLIER, status="closed"),
    form("campaigns:dissent", SUPPLIER, data=DISSENT, status="closed"),
    Route("api:statements", MEMBERS),
    Route("api:supplier-position", MEMBERS),
    Route("api:agree-specification", post=SUPPLIER, data=specification_seen, status="draft"),
    Route("api:countersign", post=SUPPLIER, data=result_seen, status="closed"),
    Route("api:dissent", post=SUPPLIER, data=DISSENT, status="closed"),
]
