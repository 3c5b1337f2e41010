"""The trail as files: JSON lines from which the hashes can be recomputed, and CSV to read."""

import csv
from collections.abc import Callable, Iterator, Sequence
from io import StringIO
from typing import Any

from accounts.languages import in_english
from accounts.models.chain import compact_json
from accounts.models.instants import to_microseconds
from campaigns.audit.reading import readable_changes
from campaigns.models import AuditEntry, Campaign
from importing.values.formula_escaping import escape_formulas

WHO_AND_WHY = ("actor_name", "role", "action", "subject", "reason")


def json_lines(campaign: Campaign) -> Iterator[str]:
    copied = ("actor_id", *WHO_AND_WHY, "changes", "previous_hash", "hash")
    for entry in _entries(campaign):
        line = {
            "format": entry.format,
            "chain": entry.chain_name,
            "sequence": entry.sequence,
            "at": to_microseconds(entry.at),
        }
        yield compact_json(line | {name: getattr(entry, name) for name in copied}) + "\n"


def csv_lines(campaign: Campaign) -> Iterator[str]:
    """One line for each changed field."""
    header = ["entry", "at", *WHO_AND_WHY, "record", "id", "field", "old", "new", "hash"]
    yield "\ufeff" + _csv([header])
    for entry in _entries(campaign):
        at = entry.at.astimezone(campaign.zone).isoformat(" ", "seconds")
        lead = [entry.sequence, at, *(getattr(entry, name) for name in WHO_AND_WHY)]
        with in_english():
            rows = [
                [*lead, record.kind, record.id, *map(str, field), entry.hash]
                for record in readable_changes(entry, campaign)
                for field in record.fields
            ]
        yield _csv(rows)


EXPORTS: dict[str, tuple[str, Callable[[Campaign], Iterator[str]]]] = {
    "jsonl": ("application/jsonl", json_lines),
    "csv": ("text/csv; charset=utf-8", csv_lines),
}


def _entries(campaign: Campaign) -> Iterator[AuditEntry]:
    entries = AuditEntry.objects.filter(campaign=campaign, sequence__lte=campaign.audit_length)
    return entries.iterator(chunk_size=20)


def _csv(rows: Sequence[Sequence[Any]]) -> str:
    text = StringIO()
    csv.writer(text).writerows(escape_formulas(map(str, row)) for row in rows)
    return text.getvalue()
