"""Gives a new installation the cast, their API tokens and some running campaigns."""

import json

from reltest_site.cli import prepare_environment
from reltest_site.startup import open_database

CAMPAIGNS = 14
ITEMS = "ABCDEFGH"


def seed():
    from accounts.services.tokens import create_token
    from campaigns.services.items import add_items
    from tests.cast import Cast

    cast = Cast.create()
    campaigns = [cast.running() for _ in range(CAMPAIGNS)]
    for campaign in campaigns:
        add_items(cast.maker, campaign, list(ITEMS))
    return {
        "tokens": {name: create_token(user, "Tests").secret for name, user in vars(cast).items()},
        "campaigns": [campaign.pk for campaign in campaigns],
    }


if __name__ == "__main__":
    prepare_environment()
    open_database()
    print(json.dumps(seed()))
