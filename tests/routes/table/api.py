from campaigns.services.invitations import invite
from campaigns.services.periods import log_period
from tests.cast import PASSWORD, hour
from tests.routes.route import (
    ADMINISTRATION,
    MAY_CREATE_CAMPAIGNS,
    MEMBERS,
    OUTSIDER,
    PARTIES,
    PUBLIC,
    SIGNED_IN,
    SITE,
    SUPPLIER,
    Route,
    kind_and_pk,
    pk,
)
from tests.routes.table import accounts
from tests.routes.table.campaign_pages import REASON, SETTINGS, of_item
from tests.routes.world import ACTION, MISUSE, upload

PLAN = {"plan": {"name": "4:3", "m0": 2000}}
GUEST = {"email": "new@example.org", "organisation": "Lab"}
ENTRIES = {
    "period": {"start": hour(1), "end": hour(2)},
    "reading": {"at": hour(1), "value": 3},
    "failure": {"at": hour(1)},
}
CHANGES = ENTRIES | {"item": {"name": "B"}}


def reading(name, who=MEMBERS, **details):
    return Route(f"api:{name}", who, **details)


def posting(name, who, data=(), **details):
    return Route(f"api:{name}", post=who, data=data or {}, **details)


def change_of(record, **values):
    return lambda w: {"version": getattr(w, record).version, **values}


def in_a_list(entry):
    return lambda w: [entry(w)]


def running_item(w):
    log_period(w.cast.maker, w.item, start=hour(0))
    return {"at": hour(1), "items": ["A"]}


def link_for_the_outsider(w):
    rival = w.cast.rival
    issued = invite(w.cast.buyer, w.cast.draft(supplier="Rival Works"), rival.email, "supplier")
    return {"link": issued.link}


ROUTES = [
    reading("schema", PUBLIC),
    reading("docs", PUBLIC),
    Route("api:unknown", args=["nothing/"]),
    # Accounts
    reading("me", SIGNED_IN, patch=SIGNED_IN, data={"name": "Renamed"}),
    posting("password", SIGNED_IN, {"password": PASSWORD, "new_password": "seven quiet herons"}),
    reading("tokens", SIGNED_IN, post=SIGNED_IN, data={"name": "T", "password": PASSWORD}),
    Route("api:token", delete=SUPPLIER, args=pk("token")),
    *(reading(name, SITE) for name in ("people", "organisations", "events")),
    posting("deactivate", SITE, REASON, args=accounts.auditor),
    posting("reactivate", SITE, args=accounts.deactivated),
    posting("promote", SITE, args=accounts.auditor),
    posting("dismiss", SITE, args=accounts.second_administrator),
    posting("unlock", SITE, args=accounts.auditor),
    reading("site-invitations", SITE, post=SITE, data=GUEST | {"kind": "auditor"}),
    Route("api:site-invitation", delete=SITE, args=lambda w: [accounts.site_invitation()[0].pk]),
    # Campaigns
    reading("campaigns", SIGNED_IN, post=MAY_CREATE_CAMPAIGNS, data=SETTINGS | PLAN),
    reading("campaign", patch=ADMINISTRATION, data=change_of("campaign", name="B"), status="draft"),
    posting("start", ADMINISTRATION, status="draft"),
    posting("close", ADMINISTRATION, {"logs_complete_through": hour(100)}),
    posting("reopen", ADMINISTRATION, REASON, status="closed"),
    reading("requirements", post=ADMINISTRATION, data=PLAN, status="draft"),
    reading(
        "requirement",
        patch=ADMINISTRATION,
        delete=ADMINISTRATION,
        args=pk("requirement"),
        data=change_of("requirement", **PLAN),
        status="draft",
    ),
    *(reading(name) for name in ("result", "members", "corrections", "approvals")),
    *(reading(name) for name in ("audit", "export-audit", "check-audit")),
    reading("audit-entry", args=[1]),
    # Members
    posting("remove-member", ADMINISTRATION, REASON, args=pk("membership")),
    reading("invitations", PARTIES, post=ADMINISTRATION, data=GUEST | {"role": "auditor"}),
    Route("api:invitation", delete=ADMINISTRATION, args=pk("invitation")),
    posting("join", OUTSIDER, link_for_the_outsider),
    # Logging
    reading("items", post=PARTIES, data={"name": "B"}),
    posting("items-bulk", PARTIES, {"names": ["B", "C"]}),
    posting("start-items", PARTIES, lambda w: {"at": hour(1), "items": [w.item.name]}),
    posting("mark-items", PARTIES, lambda w: {"items": [w.item.name], "status": "retired"}),
    reading("fleet-summary"),
    posting("item-details", PARTIES, change_of("item", site="Hill"), args=pk("item")),
    posting("stop-items", PARTIES, running_item),
    posting("back-in-service", PARTIES, of_item()),
    *(reading(f"{kind}s", post=PARTIES, data=of_item(**new)) for kind, new in ENTRIES.items()),
    *(
        posting(f"{kind}s-bulk", PARTIES, in_a_list(of_item(**new)))
        for kind, new in ENTRIES.items()
    ),
    *(reading(kind, args=pk(kind)) for kind in (*CHANGES, "correction")),
    *(
        posting(f"correct-{kind}", PARTIES, change_of(kind, **REASON, **values), args=pk(kind))
        for kind, values in CHANGES.items()
    ),
    *(
        posting(f"void-{kind}", PARTIES, change_of(kind, **REASON), args=pk(kind))
        for kind in CHANGES
    ),
    reading(
        "attachments",
        post=PARTIES,
        data=lambda w: {"record_kind": "item", "record_id": w.item.pk, "file": upload()},
    ),
    reading("download-attachment", args=pk("attachment")),
    # Proposals
    reading(
        "classifications",
        post=PARTIES,
        data=lambda w: {"failure": w.failure.pk, "failure_class": "misuse", **MISUSE},
    ),
    reading("classification", args=pk("proposal")),
    reading(
        "corrective-actions",
        post=PARTIES,
        data=lambda w: ACTION | {"failure_type": w.failure.failure_type},
    ),
    reading("corrective-action", args=pk("action")),
    posting("agree", SUPPLIER, args=pk("action")),
    posting("approve", ADMINISTRATION, REASON, args=kind_and_pk("proposal")),
    posting("decline", ADMINISTRATION, REASON, args=kind_and_pk("correction")),
    posting("approve", SUPPLIER, REASON, args=kind_and_pk("agreed_change")),
    posting("decline", SUPPLIER, REASON, args=kind_and_pk("agreed_change")),
    reading("sign-offs", post=PARTIES, data={"through": hour(9)}),
    posting("accept-reversal", SUPPLIER, args=lambda w: [w.reversal]),
    posting("withdraw", SUPPLIER, REASON, args=kind_and_pk("proposal")),
    posting("revoke", ADMINISTRATION, REASON, args=kind_and_pk("approved")),
]
