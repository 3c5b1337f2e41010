from campaigns.services.imports.uploads import start_upload
from importing import Source
from tests.routes.route import MEMBERS, PARTIES, SUPPLIER, Route, form
from tests.routes.world import upload

LOG = b"item,start,end\nI,2024-01-01 00:00,2024-01-02 00:00\n"
REASON = {"reason": "The wrong month"}


def uploaded(world, **options):
    """The supplier's, and so closed to everyone else."""
    return start_upload(world.cast.maker, world.campaign, [Source("log.csv", LOG)], **options)


def upload_pk(world):
    return [uploaded(world).pk]


def import_pk(world):
    return [uploaded(world, at_once=True).result_id]


def file_pk(world):
    return [uploaded(world, at_once=True).result.files.get().pk]


def files(_world):
    return {"files": upload("log.csv", LOG)}


ROUTES = [
    *(
        route
        for area in ("campaigns", "api")
        for route in (
            Route(f"{area}:imports", MEMBERS),
            Route(f"{area}:import", MEMBERS, args=import_pk),
            Route(f"{area}:export", MEMBERS, args=["periods.csv"]),
        )
    ),
    Route("campaigns:import-file", MEMBERS, args=file_pk),
    Route("campaigns:import-template", MEMBERS, args=["periods"]),
    form("campaigns:withdraw-import", PARTIES, args=import_pk, data=REASON),
    form("campaigns:new-upload", PARTIES, data=files),
    form(
        "campaigns:upload",
        SUPPLIER,
        args=upload_pk,
        data={"revision": 1, "time_zone": "UTC", "import": ""},
    ),
    Route("campaigns:upload-progress", SUPPLIER, args=upload_pk),
    Route("campaigns:retry-upload", post=SUPPLIER, args=upload_pk, writes=False),
    Route("campaigns:discard-upload", post=SUPPLIER, args=upload_pk),
    Route("api:download-import-file", MEMBERS, args=file_pk),
    Route("api:withdraw-import", post=PARTIES, args=import_pk, data=REASON),
    form("api:uploads", PARTIES, data=files),
    Route("api:upload", SUPPLIER, delete=SUPPLIER, args=upload_pk),
    Route("api:revise-upload", post=SUPPLIER, args=upload_pk, data={"merge_overlaps": True}),
    Route("api:confirm-upload", post=SUPPLIER, args=upload_pk, data={"revision": 1}),
]
