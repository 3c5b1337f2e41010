from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from tests.cast import hour
from tests.routes.route import MEMBERS, PARTIES, Route, form
from tests.routes.table.api import posting


def stopped(replaced=False):
    def arguments(w):
        unit, spare = add_items(w.cast.maker, w.campaign, ["Unit", "Spare"])
        stop = {"replaced_by": spare} if replaced else {"stopped": True}
        return [log_failure(w.cast.maker, unit, at=hour(1), reference="stop", **stop).pk]

    return arguments


ROUTES = [
    Route("campaigns:spare-suggestions", MEMBERS),
    form("campaigns:restore", PARTIES, args=stopped(), data={"restored_at": hour(2)}),
    form(
        "campaigns:swap-in",
        PARTIES,
        args=stopped(),
        data={"restored_at": hour(2), "replaced_by": "Spare"},
    ),
    form(
        "campaigns:swap-back",
        PARTIES,
        args=stopped(replaced=True),
        data={"swapped_back_at": hour(2)},
    ),
    posting("restore-failure", PARTIES, {"restored_at": hour(2)}, args=stopped()),
    posting("swap-back", PARTIES, {"swapped_back_at": hour(2)}, args=stopped(replaced=True)),
]
