from reports.issuing import ReportOptions, issue_report
from tests.cast import PASSWORD
from tests.routes.route import ADMINISTRATION, MEMBERS, PUBLIC, SIGNED_IN, Route, form
from tests.routes.world import upload

ORDER = {"stage": "interim", "language": "en", "password": PASSWORD}


def report_pk(world):
    return [
        issue_report(
            world.cast.buyer, world.campaign, ReportOptions("interim"), password=PASSWORD
        ).pk
    ]


def any_file(_world):
    return {"report": upload("report.pdf")}


ROUTES = [
    Route("reports:list", MEMBERS),
    form("reports:issue", ADMINISTRATION, data=ORDER),
    Route("reports:draft", MEMBERS),
    Route("reports:download", MEMBERS, args=report_pk),
    form("reports:verify", PUBLIC, data=any_file, writes=False),
    Route("reports:certificate", PUBLIC),
    Route("api:reports", MEMBERS, post=ADMINISTRATION, data=ORDER),
    Route("api:draft-report", MEMBERS),
    Route("api:report", MEMBERS, args=report_pk),
    Route("api:download-report", MEMBERS, args=report_pk),
    Route("api:verify", post=SIGNED_IN, data=any_file, writes=False),
    Route("api:readable-reports", SIGNED_IN),
    Route("api:certificates", SIGNED_IN),
]
