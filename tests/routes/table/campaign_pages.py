from tests.cast import hour
from tests.routes.route import (
    ADMINISTRATION,
    MAY_CREATE_CAMPAIGNS,
    MEMBERS,
    PARTIES,
    SIGNED_IN,
    SUPPLIER,
    Route,
    form,
    kind_and_pk,
    pk,
)
from tests.routes.world import ACTION, MISUSE, upload

REASON = {"reason": "Agreed at the meeting"}
PLAN = {"m0": 2000, "stated": "m0", "plan": "4:3"}
SETTINGS = {
    "name": "Masts",
    "equipment": "Mast",
    "supplier": "Mast Works",
    "unit": "h",
    "time_zone": "UTC",
    "validity_test": "preferred",
    "confidence": 0.8,
}
LISTS = [
    "overview",
    "specification",
    "items",
    "item-suggestions",
    "sites",
    "periods",
    "readings",
    "failures",
    "failure-type-suggestions",
    "approvals",
    "sign-offs",
    "audit",
    "audit-check",
]


def of_item(**values):
    return lambda w: {"item": w.item.name, **values}


def edit_of_failure(**values):
    return lambda w: {"version": w.failure.version, **REASON, **values}


def drafting(name, **details):
    return form(f"campaigns:{name}", ADMINISTRATION, status="draft", **details)


def settling(name, who, record="proposal"):
    return form(f"campaigns:{name}", who, args=kind_and_pk(record), data=REASON)


ROUTES = [
    Route("home", SIGNED_IN),
    form("campaigns:new", MAY_CREATE_CAMPAIGNS, data=SETTINGS | PLAN),
    *(Route(f"campaigns:{name}", MEMBERS) for name in LISTS),
    Route("campaigns:overview", MEMBERS, status="draft"),
    *(
        Route(f"campaigns:{name}", MEMBERS, args=pk(name))
        for name in ("requirement", "item", "failure", "correction", "attachment")
    ),
    Route("campaigns:corrective-action", MEMBERS, args=pk("action")),
    Route("campaigns:chart", MEMBERS, args=lambda w: [w.requirement.pk, "staircase"]),
    Route("campaigns:audit-entry", MEMBERS, args=[1]),
    Route("campaigns:audit-export", MEMBERS, args=["csv"]),
    # Life cycle
    drafting("edit", data=lambda w: SETTINGS | {"version": w.campaign.version}),
    drafting(
        "acceleration",
        data=lambda w: (
            {"basis": "typed", "factor": 8, "grounds": "Clause 4"} | {"version": w.campaign.version}
        ),
    ),
    drafting("add-field-requirement", data=PLAN | {"title": "A second MTBF"}),
    drafting("change-plan", args=pk("requirement"), data=PLAN),
    drafting("remove-requirement", args=pk("requirement")),
    drafting("start"),
    form("campaigns:close", ADMINISTRATION, data={"logs_complete_through": hour(100)}),
    form("campaigns:reopen", ADMINISTRATION, data=REASON, status="closed"),
    # Logging
    form("campaigns:add-items", PARTIES, data={"names": "B", "quantity": 1}),
    form(
        "campaigns:start-or-stop",
        PARTIES,
        data=lambda w: {"action": "start", "scope": "ticked", "ticked": w.item.pk, "at": hour(1)},
    ),
    form(
        "campaigns:item-details",
        PARTIES,
        args=pk("item"),
        data=lambda w: {"site": "Hill", "version": w.item.version},
    ),
    form("campaigns:back-in-service", PARTIES, args=pk("item")),
    form("campaigns:log-period", PARTIES, data=of_item(start=hour(1), end=hour(2), relevant=True)),
    form("campaigns:log-reading", PARTIES, data=of_item(at=hour(1), value=3)),
    form("campaigns:log-failure", PARTIES, data=of_item(at=hour(1))),
    form(
        "campaigns:attach", PARTIES, args=kind_and_pk("failure"), data=lambda w: {"file": upload()}
    ),
    form("campaigns:void", PARTIES, args=kind_and_pk("failure"), data=edit_of_failure()),
    form(
        "campaigns:correct",
        PARTIES,
        args=kind_and_pk("failure"),
        data=edit_of_failure(item="A", at=hour(6)),
    ),
    # Proposals
    form(
        "campaigns:propose-exclusion",
        PARTIES,
        args=pk("failure"),
        query={"class": "misuse"},
        data=MISUSE,
    ),
    form(
        "campaigns:propose-action",
        PARTIES,
        data=lambda w: ACTION | {"failure_type": w.failure.failure_type},
    ),
    form("campaigns:agree-action", SUPPLIER, args=pk("action")),
    settling("approve", ADMINISTRATION),
    settling("approve", ADMINISTRATION, "correction"),
    settling("approve", SUPPLIER, "agreed_change"),
    form("campaigns:sign-off", PARTIES, data={"through": hour(9)}),
    form("campaigns:dispute", PARTIES, data={"through": hour(9), "dispute": "A is missing"}),
    form("campaigns:accept-reversal", SUPPLIER, args=lambda w: [w.reversal]),
    settling("decline", ADMINISTRATION),
    settling("revoke", ADMINISTRATION, "approved"),
    Route("campaigns:withdraw", PARTIES, post=SUPPLIER, args=kind_and_pk("proposal"), data=REASON),
]
