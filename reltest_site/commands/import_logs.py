"""`reltest import`: add log files to a campaign, as one of its members."""

import argparse
from typing import TYPE_CHECKING, Any

from accounts.database import again_if_cut_off
from importing import Options
from importing.findings import shortened
from plans.text import InputError
from reltest_site.commands import reading as files
from reltest_site.commands.file_arguments import matching_files
from reltest_site.commands.output import add_json_flag, print_json, warning_lines, wrapped
from reltest_site.commands.questions import explained
from reltest_site.startup import database_errors_explained, open_database

if TYPE_CHECKING:
    from campaigns.models import Import, Membership


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--campaign", required=True, metavar="ID|NAME", help="the campaign's number, or its name")
    add("--user", required=True, metavar="EMAIL", help="the member in whose name it is logged")
    add("--dry-run", action="store_true", help="show what would change, and change nothing")
    add_json_flag(parser)
    files.add_reading_options(parser)


def run(given: argparse.Namespace) -> int:
    given.files = matching_files(given.files)
    open_database()
    from campaigns.services.imports import logs

    member = _membership(given.user, given.campaign)
    user, campaign = member.user, member.campaign
    logs.importer_role(user, campaign)
    options = files.reading_options(given, Options(time_zone=campaign.time_zone))
    with explained(), files.terminal_progress("Importing") as progress:
        sources = files.read_sources(given.files)

        def work() -> tuple["Import | None", dict[str, Any]]:
            parsed = logs.parse_files(campaign, sources, options, progress)
            if not given.dry_run:
                return logs.import_logs(user, campaign, parsed, progress)
            outcome = logs.preview_import(user, campaign, parsed)
            parsed.reading.findings.raise_if_blocked()
            return None, outcome

        with database_errors_explained("the import was cut off, and can safely be run again"):
            record, outcome = again_if_cut_off(work)
    if given.json:
        print_json(outcome | {"import": record and record.pk})
    else:
        print(_summary(outcome, campaign.name))
    return 0


def _membership(email: str, campaign: str) -> "Membership":
    from accounts.models import User
    from campaigns import access

    user = User.objects.filter(email__iexact=email.strip()).first()
    if user is None:
        raise InputError(f"there is no user {email}.")
    own = list(access.memberships_of(user).filter(role__in=access.PARTIES))
    found = [m for m in own if campaign == str(m.campaign_id)] or [
        m for m in own if campaign.casefold() == m.campaign.name.casefold()
    ]
    if len(found) != 1:
        listed = "; ".join(f"{m.campaign_id} ({m.campaign.name})" for m in own) or "none"
        raise InputError(f"--campaign {campaign}: give one in which {email} may log: {listed}.")
    return found[0]


def _summary(outcome: dict[str, Any], campaign: str) -> str:
    from campaigns.imports.merge import changes_anything
    from campaigns.imports.wording import counted

    after = outcome["after"]
    if not changes_anything(outcome["counts"]):
        lines = [f"The files hold nothing new for {campaign}."]
    else:
        lines = [f"{'Would be imported' if after else 'Imported'} into {campaign}:"]
    lines += [f"  {label!s:<22}{count:>10,}" for label, count in counted(outcome["counts"])]
    if names := outcome["new_items"]:
        more = outcome["counts"]["items"] - len(names)
        listed = ", ".join(map(shortened, names)) + (f" and {more:,} more" if more else "")
        lines += ["", wrapped("New items: ", listed)]
    if names := outcome["changed_items"]:
        lines += ["", wrapped("New site, attribute or status: ", ", ".join(map(shortened, names)))]
    if after:
        lines += ["", f"Before: {outcome['before']['sentence']}", f"After:  {after['sentence']}"]
        lines += [wrapped("      ! ", text) for text in after["reservations"]]
    return "\n".join(lines + warning_lines(outcome["warnings"]))
