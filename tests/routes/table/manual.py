from tests.routes.route import PUBLIC, Route

ROUTES = [
    Route("manual:contents", PUBLIC),
    Route("manual:page", PUBLIC, args=["auditor"]),
    Route("manual:file", PUBLIC, args=["periods.csv"]),
]
