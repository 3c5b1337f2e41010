"""Tests by failure simulation, and predictions."""

from functools import cache

from analysis.requirement import criterion_to_document
from analysis.trials import Trial
from campaigns import access
from campaigns.audit.ledger import recording
from campaigns.kinds import PRESENTATIONS
from campaigns.models import Requirement
from campaigns.services.schedules import submit_parts_list
from campaigns.services.trials import record_trial
from plans.simulation.detection import design_detection
from tests.campaigns.acceptance import cases
from tests.routes.route import ADMINISTRATION, MEMBERS, PARTIES, SIGNED_IN, SUPPLIER, Route, form
from tests.routes.world import upload

DETECTION = {"p0": 0.9, "alpha": 0.1, "d": 3}
TARGET = {"limit": 3, "unit": "minutes_per_year"}
PARTS = b"Part,Family,Component,Rate\nRack,Fan,M1,5"
COMPONENTS = {"components": [{"part": "Rack", "family": "Fan", "name": "M1", "rate": 5}]}
TRIALS = b"Trial,Detected\n2,yes"
TRIAL = {"number": 2, "detected": True}


@cache
def specified(world):
    """The World's campaign has started, so its further requirements are written directly."""
    rows = [
        ("Detection", "detection_probability", "simulation", design_detection(**DETECTION)),
        ("Outage", "complete_unavailability", "prediction", cases.OUTAGE),
    ]
    with recording(world.cast.buyer, world.campaign, "set up", roles=access.PARTIES) as ledger:
        for title, characteristic, method, criterion in rows:
            kind = {"characteristic": characteristic, "method": method}
            ledger.add(Requirement(title=title, plan=criterion_to_document(criterion), **kind))
    return world.campaign


def outage(world):
    return cases.requirement(specified(world), "Outage")


def prediction(world):
    return cases.predict(world.cast, specified(world))


def suppliers_list(world):
    return submit_parts_list(world.cast.maker, specified(world), cases.PARTS)


@cache
def trial(world):
    cases.draw(world.cast, specified(world))
    return record_trial(world.cast.maker, world.campaign, Trial(1, False))


def pk_of(make):
    return lambda world: [make(world).pk]


def after(make, data):
    """A body that is made once the campaign holds what `make` gives it."""
    return lambda world: make(world) and (data(world) if callable(data) else data)


def file(content):
    return lambda _world: {"file": upload("table.csv", content)}


def change(**values):
    return lambda world: {"reason": "Misread", "version": trial(world).version, **values}


def unagreed(world):
    """A list that neither party has agreed to, so that either's agreement changes it."""
    parts_list = suppliers_list(world)
    with recording(world.cast.buyer, world.campaign, "set up", roles=access.PARTIES) as ledger:
        ledger.change(parts_list, supplier_agreed_by=None, supplier_agreed_at=None)
    return parts_list


PAGES = [
    Route("simulation-planner", SIGNED_IN, args=["detection"], query=DETECTION),
    Route("campaigns:choose-requirement", ADMINISTRATION, status="draft"),
    Route("campaigns:choose-clause", ADMINISTRATION, status="draft"),
    *(
        form("campaigns:add-requirement", ADMINISTRATION, args=[name], data=data, status="draft")
        for name, data in {
            "detection_probability": DETECTION,
            "partial_unavailability": TARGET,
        }.items()
    ),
    Route("campaigns:requirement", MEMBERS, args=pk_of(outage)),
    form("campaigns:submit-prediction", SUPPLIER, args=pk_of(outage), data={"value": 2}),
    Route("campaigns:prediction", MEMBERS, args=pk_of(prediction)),
    *(
        Route(f"campaigns:{name}", MEMBERS, data=after(trial, {}))
        for name in ("simulation", "parts", "worksheet", "worksheet-file")
    ),
    form("campaigns:enter-parts", PARTIES, data=after(specified, file(PARTS))),
    form("campaigns:agree-parts", PARTIES, args=pk_of(unagreed)),
    form("campaigns:draw", ADMINISTRATION, data=after(trial, {"count": 5, "scheduled": 30})),
    form("campaigns:record-trial", PARTIES, data=after(trial, TRIAL)),
    form("campaigns:upload-trials", PARTIES, data=after(trial, file(TRIALS))),
    Route("campaigns:trial", MEMBERS, args=pk_of(trial)),
]
API = [
    Route("api:recommend-method", SIGNED_IN, query={"characteristic": "mean_duration"}),
    *(
        Route(f"api:{each.design_route}-plan", post=SIGNED_IN, data=each.example, writes=False)
        for each in PRESENTATIONS
        if each.design_route
    ),
    *(
        Route(f"api:{each.route_name}", post=ADMINISTRATION, data=each.example, status="draft")
        for each in PRESENTATIONS
        if each.shape
    ),
    Route("api:parts-lists", MEMBERS, post=PARTIES, data=after(suppliers_list, COMPONENTS)),
    Route("api:upload-parts-list", post=PARTIES, data=after(specified, file(PARTS))),
    Route("api:parts-list", MEMBERS, args=pk_of(suppliers_list)),
    Route("api:agree-parts-list", post=PARTIES, args=pk_of(unagreed)),
    Route(
        "api:draws", MEMBERS, post=ADMINISTRATION, data=after(trial, {"count": 5, "scheduled": 30})
    ),
    Route("api:schedule", MEMBERS, data=after(trial, {})),
    Route("api:trials", MEMBERS, post=PARTIES, data=after(trial, TRIAL)),
    Route("api:trials-bulk", post=PARTIES, data=after(trial, [TRIAL])),
    Route("api:upload-trials", post=PARTIES, data=after(trial, file(TRIALS))),
    Route("api:trial", MEMBERS, args=pk_of(trial)),
    Route("api:correct-trial", post=PARTIES, args=pk_of(trial), data=change(detected=True)),
    Route("api:void-trial", post=PARTIES, args=pk_of(trial), data=change()),
    Route(
        "api:predictions",
        MEMBERS,
        post=SUPPLIER,
        data=lambda world: {"requirement": outage(world).pk, "value": 2, "statements": {}},
    ),
    Route("api:prediction", MEMBERS, args=pk_of(prediction)),
]
ROUTES = PAGES + API
