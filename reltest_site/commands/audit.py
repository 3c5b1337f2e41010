"""`reltest audit verify`."""

import argparse
from collections.abc import Iterator
from itertools import islice
from typing import Any

from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.startup import open_database

MAX_FAULTS_SHOWN = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", choices=["verify"])
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    open_database()
    trails = list(_checked_trails())
    intact = not any(trail["faults"] for trail in trails)
    if options.json:
        print_json({"intact": intact, "trails": trails})
    else:
        for trail in trails:
            state = "BROKEN" if trail["faults"] else "intact"
            print(f"{state}  {trail['name']} ({trail['entries']} entries)")
            for fault in trail["faults"]:
                print(f"        {fault}")
    return 0 if intact else 1


def _checked_trails() -> Iterator[dict[str, Any]]:
    from accounts.models import Installation
    from accounts.models.chain import ChainHead
    from accounts.snapshot import consistent_reading
    from campaigns.audit.verify import campaign_faults, installation_faults
    from campaigns.models import Campaign

    def outcome(name: str, head: ChainHead, faults: Iterator[str]) -> dict[str, Any]:
        return {
            "name": name,
            "entries": head.audit_length,
            "head": head.audit_head,
            "faults": list(islice(faults, MAX_FAULTS_SHOWN)),
        }

    with consistent_reading():
        installation = Installation.objects.first() or Installation()
        yield outcome("accounts", installation, installation_faults())
        for campaign in Campaign.objects.order_by("pk"):
            name = f"campaign {campaign.pk}: {campaign.name}"
            yield outcome(name, campaign, campaign_faults(campaign))
