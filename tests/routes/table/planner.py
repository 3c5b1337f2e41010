from campaigns.planner.signed_plan import sign_plan
from plans.catalogue import catalogue_plan
from tests.routes.route import ADMINISTRATION, SIGNED_IN, Route

ASKED = {"m0": 1000, "unit": "h", "d": 3, "alpha": 0.2, "beta": 0.2}
TABLE = {"m0": 1000, "unit": "h", "boundaries": "0-5 - 3.1"}


def sealed(world):
    return {"plan": sign_plan(catalogue_plan("4:3", 2000))}


def for_the_draft(world):
    return sealed(world) | {"target": f"requirement-{world.requirement.pk}"}


def computing(name, data, **details):
    return Route(name, post=SIGNED_IN, data=data, writes=False, **details)


ROUTES = [
    Route("planner", SIGNED_IN),
    Route("planner-catalogue", SIGNED_IN),
    Route("planner-demonstration", SIGNED_IN),
    Route("planner-terminated", SIGNED_IN),
    Route("planner-sequential", SIGNED_IN),
    computing("planner-contract", TABLE | {"scale": "m0", "stated": "m0"}, get=SIGNED_IN),
    computing("planner-download", sealed),
    Route("planner-adopt", post=ADMINISTRATION, data=for_the_draft, status="draft"),
    Route("api:plans", SIGNED_IN),
    Route("api:printed-plan", SIGNED_IN, query={"plan": "4:2", "m0": 1000}),
    computing("api:demonstration-plan", {"mtbf": 1000, "confidence": 0.9, "failures": 0}),
    computing("api:plan-saving", {"plan": {"name": "XVII-D", "m1": 500}}),
    computing("api:terminated-plan", ASKED),
    computing("api:sequential-plan", ASKED),
    computing("api:contract-plan", TABLE | {"times_in": "m0"}),
    computing("api:plan-comparison", ASKED),
]
