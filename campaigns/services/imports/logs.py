"""Importing files into a campaign: all of them in one transaction, or nothing."""

import hashlib
import zlib
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from django.db import transaction
from django.utils.text import Truncator
from django.utils.translation import gettext_noop

from accounts.languages import in_english
from accounts.models import User
from accounts.snapshot import consistent_reading
from analysis.log import Integers, Log
from campaigns import access
from campaigns.audit.ledger import Ledger
from campaigns.imports import choices, preview
from campaigns.imports.existing_rows import ExistingRows
from campaigns.imports.merge import Merge, changes_anything, merge
from campaigns.models import Campaign, Import, ImportFile
from campaigns.results import case_of
from campaigns.results.log_arrays import read_log
from campaigns.services.attachments import plain_name
from campaigns.services.imports.corrections import correct_failures
from campaigns.services.imports.exclusions import propose_exclusions
from campaigns.services.imports.rows import write_rows
from campaigns.services.imports.stops import write_stops
from campaigns.services.ledger_access import as_party_while_running
from importing import Layout, Options, Reading, Source, UnreadableError, inspect_logs
from importing.reader import Progress

_READING_SHARE = 0.2  # of an import's time


@dataclass(frozen=True, eq=False)
class ParsedFiles:
    """Files that are read, and wait to be compared with the campaign."""

    sources: Sequence[Source]
    choices: Options
    reading: Reading

    @property
    def signatures(self) -> list[str]:
        tables = self.reading.tables
        return sorted({table.signature for table in tables if table.layout != Layout.IGNORE})


class _Written(NamedTuple):
    failure_ids: Integers
    completed_stops: list[Any]
    not_completed: list[str]  # with the cause, like `not_corrected`
    not_corrected: list[str]


def importer_role(user: User, campaign: Campaign) -> str:
    membership = access.membership_in(user, campaign.pk, access.PARTIES)
    access.require_status(membership.campaign, access.RUNNING)
    return membership.role


def parse_files(
    campaign: Campaign,
    sources: Sequence[Source],
    options: Options,
    progress: Progress | None = None,
) -> ParsedFiles:
    """Read the files. This is the slow part that needs no lock."""
    sources = [replace(source, name=plain_name(source.name)) for source in sources]
    report = progress and (lambda fraction: progress(_READING_SHARE * fraction))
    reading = inspect_logs(sources, choices.for_campaign(options, campaign), report)
    return ParsedFiles(sources, options, reading)


def preview_import(user: User, campaign: Campaign, parsed: ParsedFiles) -> dict[str, Any]:
    """What importing would do, or every fault and question that stands in its way."""
    role, reading = importer_role(user, campaign), parsed.reading
    with consistent_reading():
        try:
            reading.findings.raise_if_blocked()
            existing = ExistingRows.of(Campaign.objects.get(pk=campaign.pk))
            merged = merge(reading, existing, parsed.choices, role)
        except UnreadableError:
            return preview.describe(reading, reading.findings, None)
        case = case_of(existing.campaign, existing.log)
    try:
        after = merged.log if merged.only_adds_rows else _tried_out(user, parsed, merged)
    except UnreadableError:
        return preview.describe(reading, reading.findings, None)
    described = preview.describe(reading, reading.findings, merged)
    return preview.with_verdicts(described, merged, case, after)


def _tried_out(user: User, parsed: ParsedFiles, merged: Merge) -> Log:
    """Stops and corrections reach into other records, so they are written and rolled back."""
    seen = merged.existing.campaign
    with transaction.atomic():
        with as_party_while_running(user, copy(seen), "") as ledger:
            if ledger.campaign.audit_head != seen.audit_head:
                existing = ExistingRows.of(ledger.campaign)
                merged = merge(parsed.reading, existing, parsed.choices, ledger.role)
            _write(ledger, merged, lambda fraction: None)
            log, _failure_ids = read_log(ledger.campaign, ledger.now.timestamp())
        transaction.set_rollback(True)
    return log


def _write(ledger: Ledger, merged: Merge, progress: Progress) -> _Written:
    failure_ids = write_rows(ledger, merged, progress)
    completed, not_completed = write_stops(ledger, merged, failure_ids)
    return _Written(failure_ids, completed, not_completed, correct_failures(ledger, merged))


@in_english()
def import_logs(
    user: User, campaign: Campaign, parsed: ParsedFiles, progress: Progress | None = None
) -> tuple[Import | None, dict[str, Any]]:
    """Add what is new in the files. Returns the import, if anything was, and its description."""
    reading, report = parsed.reading, progress or (lambda fraction: None)
    with as_party_while_running(user, campaign, gettext_noop("files imported")) as ledger:
        reading.findings.raise_if_blocked()
        merged = merge(reading, ExistingRows.of(ledger.campaign), parsed.choices, ledger.role)
        ledger.subject = files_name(parsed.sources)
        failure_ids, completed, not_completed, not_corrected = _write(
            ledger, merged, lambda done: report(_READING_SHARE + (1 - _READING_SHARE) * done)
        )
        options = choices.for_campaign(parsed.choices, ledger.campaign)
        proposed, refusals = propose_exclusions(ledger, merged, failure_ids, options)
        outcome = preview.describe(reading, reading.findings, merged)
        outcome["counts"]["exclusions"] = proposed
        outcome["counts"]["corrections"] -= len(not_corrected)
        if "stops_completed" in outcome["counts"]:
            outcome["counts"]["stops_completed"] = len(completed)
        outcome["warnings"] += not_completed + not_corrected + refusals
        is_news = changes_anything(outcome["counts"])
        return _record(ledger, parsed, merged, outcome, completed) if is_news else None, outcome


def files_name(sources: Sequence[Source]) -> str:
    return Truncator(", ".join(plain_name(source.name) for source in sources)).chars(200)[:200]


def pack(data: bytes) -> bytes:
    return zlib.compress(data, level=1)


def _record(
    ledger: Ledger,
    parsed: ParsedFiles,
    merged: Merge,
    outcome: dict[str, Any],
    completed: list[Any],
) -> Import:
    record = Import(
        name=ledger.subject,
        choices=choices.to_json(parsed.choices),
        signatures=parsed.signatures,
        counts=outcome["counts"],
        warnings=outcome["warnings"],
        closed_periods=merged.existing.period_ids[merged.periods.closed].tolist(),
        changed_items=[
            [int(merged.existing.item_ids[number]), *values]
            for number, values in merged.details.changed.items()
        ],
        matched_failures=merged.failures.matched,
        completed_stops=completed,
    )
    ledger.add(record)
    for source in parsed.sources:
        sha256 = hashlib.sha256(source.data).hexdigest()
        size, packed = len(source.data), pack(source.data)
        ledger.add(
            ImportFile(source_of=record, name=source.name, size=size, sha256=sha256, packed=packed)
        )
    return record
