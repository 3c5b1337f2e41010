"""A stretch of the audit trail as actions, with what each may have done to a verdict."""

import json
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, partial
from operator import itemgetter
from typing import Any

from django.apps import apps
from django.db.models import F, Q

from accounts.models.users import Role
from campaigns.audit.rows import Change, Row, in_chunks, recorded_fields, stored_rows, stored_value
from campaigns.change_dates import changed_from, reads_failure_types
from campaigns.consent import MAX_QUIET_ENDING
from campaigns.models import (
    Attachment,
    AuditEntry,
    Campaign,
    Classification,
    Failure,
    Item,
    MeterReading,
    OperatingPeriod,
    Prediction,
    SignOff,
    Trial,
)
from campaigns.models.base import Proposal, Recorded, State

Model = type[Recorded]
Values = dict[str, Any]
EVIDENCE = (Trial, Prediction, Attachment)
INPUTS = (Campaign, Item, OperatingPeriod, MeterReading, Failure, Classification, *EVIDENCE)
# For each kind of entry, its first instant, and whom one more can help. A reading can move time.
_NEW_ENTRIES: dict[Model, tuple[str, Role | None]] = {
    OperatingPeriod: ("start", Role.SUPPLIER),
    Failure: ("at", Role.ADMINISTRATION),
    MeterReading: ("at", None),
}


@dataclass
class Action:
    """One transaction. A large one fills several entries, and `sequence` is the first."""

    sequence: int
    at: datetime
    role: str
    person: str
    name: str
    subject: str
    first_added: dict[Model, int] = field(default_factory=dict)  # ids rise within a campaign
    old_values: list[tuple[Model, Values]] = field(default_factory=list)
    approves: bool = False  # a proposal, so that both parties stand behind the change
    signs_off_through: int | None = None
    alters_log: bool = False  # beyond ending a period lately, or at its failure
    alters_trials: bool = False
    failed_at: set[int] = field(default_factory=set)  # of the failures that it logs
    changes_evidence: bool = False
    log_changed_from: float = math.inf  # in microseconds
    may_reach_back: bool = False  # to before that instant
    may_help: set[Role] = field(default_factory=set)

    def note_log_change(self, model: Model, since: float, helps: Role | None) -> None:
        if since < math.inf:
            self.log_changed_from = min(self.log_changed_from, since)
            self.may_reach_back |= model in (MeterReading, Classification)
            self.may_help |= {helps} if helps else {Role.SUPPLIER, Role.ADMINISTRATION}


@dataclass(frozen=True)
class Stretch:
    """The actions after some entry. `versions` has each row that they changed, by table and id:
    its states, newest first, each with the action before which it held."""

    actions: list[Action]
    versions: dict[Model, dict[int, list[tuple[float, Values]]]]


def read_stretch(campaign: Campaign, after: int) -> Stretch:
    """Call inside `consistent_reading`."""
    actions: list[Action] = []
    overlaid = cache(partial(_overlaid_items, campaign))
    entries = AuditEntry.objects.filter(campaign=campaign, sequence__gt=after)
    for entry in entries.iterator(chunk_size=20):
        changes: list[Change] = json.loads(entry.changes)
        if not _continues_an_action(entry, changes):
            words = entry.role, entry.person, entry.action, entry.subject
            actions.append(Action(entry.sequence, entry.at, *words))
        for change in changes:
            _note(actions[-1], change, overlaid)
    versions = _current_rows(actions)
    types_count = bool(versions[Failure]) and reads_failure_types(campaign.pk)
    for action in reversed(actions):
        for model, old in reversed(action.old_values):
            states = versions[model][old["id"]]
            after_it = states[-1][1]
            states.append((action.sequence, after_it | old))
            _note_update(action, model, after_it | old, after_it, types_count)
    return Stretch(actions, versions)


def _continues_an_action(entry: AuditEntry, changes: list[Change]) -> bool:
    """Every row that an action writes takes the number of its first entry as its version."""
    fields, rows = changes[0]["fields"], changes[0]["new"]
    return rows is not None and 0 < rows[0][fields.index("version")] < entry.sequence


def _note(action: Action, change: Change, overlaid: Callable[[], set[int]]) -> None:
    model, fields, new = apps.get_model(change["record"]), change["fields"], change["new"]
    if not new:
        return  # Only a draft loses a record.
    action.changes_evidence |= model in EVIDENCE
    if change["old"] is None:
        action.first_added.setdefault(model, new[0][0])
        if model is SignOff and not new[0][fields.index("dispute")]:
            action.signs_off_through = new[0][fields.index("through")]
        if model is Failure:
            action.failed_at.update(map(itemgetter(fields.index("at")), new))
            rows = (dict(zip(fields, row, strict=True)) for row in new)
            action.alters_log |= "stopped" in fields and any(_stops_long(r, action) for r in rows)
        action.alters_log |= model is MeterReading  # It may lie between two others.
        if model in _NEW_ENTRIES:
            name, helps = _NEW_ENTRIES[model]
            instant, voided = fields.index(name), fields.index("voided")
            since = min((row[instant] for row in new if not row[voided]), default=math.inf)
            if _may_help_either(model, fields, new, overlaid):
                helps, action.alters_log = None, action.alters_log or model is OperatingPeriod
            action.note_log_change(model, since, helps)
        return
    if issubclass(model, Proposal) and "state" in fields:
        action.approves |= new[0][fields.index("state")] == State.APPROVED
    if model in INPUTS:
        action.old_values += [(model, dict(zip(fields, row, strict=True))) for row in change["old"]]


def _overlaid_items(campaign: Campaign) -> set[int]:
    """Spares, and items with a stop that was open at some time."""
    was_open = Q(restored_at=None) | Q(replaced_by__isnull=False) | Q(version__gt=F("created_in"))
    stopped = Failure.objects.filter(was_open, campaign=campaign, stopped=True)
    return {item for pair in stopped.values_list("item", "replaced_by") for item in pair if item}


def _may_help_either(
    model: Model, fields: list[str], rows: list[Row], overlaid: Callable[[], set[int]]
) -> bool:
    """A spare can add time. A period can take a spare's over, or keep an open stop going."""
    if model is Failure:
        return "replaced_by_id" in fields and any(
            map(itemgetter(fields.index("replaced_by_id")), rows)
        )
    items = map(itemgetter(fields.index("item_id")), rows)
    return model is OperatingPeriod and bool(overlaid()) and not overlaid().isdisjoint(items)


def _stops_long(failure: Values, action: Action) -> bool:
    """Whether a new failure takes more time off the log than an ordinary ending could."""
    until = failure["restored_at"] or failure["swapped_back_at"] or stored_value(action.at)
    return failure["stopped"] and until - failure["at"] > MAX_QUIET_ENDING.total_seconds() * 1e6


def _current_rows(actions: list[Action]) -> dict[Model, dict[int, list[tuple[float, Values]]]]:
    ids: dict[Model, set[int]] = defaultdict(set)
    for action in actions:
        for model, old in action.old_values:
            ids[model].add(old["id"])
    versions: dict[Model, dict[int, list[tuple[float, Values]]]] = defaultdict(dict)
    for model, wanted in ids.items():
        fields = recorded_fields(model)
        for chunk in in_chunks(model, sorted(wanted)):
            for row in stored_rows(chunk, fields):
                versions[model][row[0]] = [(math.inf, dict(zip(fields, row, strict=True)))]
    return versions


def _note_update(action: Action, model: Model, old: Values, new: Values, types_count: bool) -> None:
    changed = {name for name in new if new[name] != old[name]} - {"version"}
    if model is Trial:
        action.alters_trials |= changed != {"remarks"}
    elif model is Classification:
        if (old["state"] == State.APPROVED) != (new["state"] == State.APPROVED):
            failed_at = stored_value(Failure.objects.get(pk=new["failure_id"]).at)
            helps = Role.SUPPLIER if new["state"] == State.APPROVED else Role.ADMINISTRATION
            action.note_log_change(model, failed_at, helps)
            action.alters_log = True
    elif changed == {"end"} and old["end"] is None:
        action.note_log_change(model, new["end"], Role.ADMINISTRATION)
        is_late = new["end"] < stored_value(action.at - MAX_QUIET_ENDING)
        action.alters_log |= is_late and new["end"] not in action.failed_at
    elif (since := changed_from(model, old, new, types_count)) < math.inf:
        action.note_log_change(model, since, None)
        action.alters_log |= model is not Campaign
