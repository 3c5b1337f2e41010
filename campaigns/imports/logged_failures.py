"""A campaign's failures, each with every form in which a file may still give it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from campaigns.audit.rows import stored_rows
from campaigns.imports.existing_rows import ExistingRows, microseconds
from campaigns.models import Correction, Failure, Import
from campaigns.models.base import State
from importing.layouts.records.rows import FailureRows


class FailureValues(NamedTuple):
    """As stored, but with the item's number in the log."""

    item: int
    at: int
    reference: str = ""
    description: str = ""
    failure_type: str = ""
    consequences: tuple[str, ...] = ()
    span_start: int | None = None
    span_end: int | None = None


@dataclass(eq=False)
class LoggedFailure:
    pk: int
    # The present values first. Then former and proposed ones, and rows said to mean this failure.
    forms: list[FailureValues]
    voided: bool
    entry: int  # of the audit trail, which added it
    typed_in: bool
    awaits_correction: bool = False

    @property
    def values(self) -> FailureValues:
        return self.forms[0]

    @property
    def is_imported_row(self) -> bool:
        """Whether it stands, and came from a file with a date of its own."""
        return not (self.typed_in or self.voided) and self.values.span_start is None


def values_of(rows: FailureRows) -> list[FailureValues]:
    instants = (microseconds(column) for column in (rows.at, rows.span_start, rows.span_end))
    return [
        FailureValues(
            item,
            at,
            detail.reference,
            detail.description,
            " ".join(detail.failure_type.split()),
            detail.consequences,
            start,
            end,
        )
        for item, detail, at, start, end in zip(
            rows.item.tolist(), rows.details, *instants, strict=True
        )
    ]


def logged_failures(existing: ExistingRows) -> list[LoggedFailure]:
    """With those voided one by one. Those of a withdrawn import can be sent again."""
    campaign, numbers = existing.campaign, existing.number_by_id
    imports = Import.objects.filter(campaign=campaign)
    imported = set(imports.values_list("created_in", flat=True))
    fields = ["id", "voided", "created_in", "item_id", *FailureValues._fields[1:]]
    found = {}
    for pk, voided, entry, item, *rest in stored_rows(
        Failure.objects.filter(campaign=campaign), fields
    ):
        values = FailureValues(numbers.get(item, -1), *rest)
        values = values._replace(consequences=tuple(values.consequences))
        found[pk] = LoggedFailure(pk, [values], voided, entry, typed_in=entry not in imported)
    voided_by_hand = _add_corrections(found, existing)
    for rows in imports.filter(withdrawn=False).values_list("matched_failures", flat=True):
        for pk, item, at, reference in rows:
            found[pk].forms.append(FailureValues(numbers.get(item, -1), at, reference))
    return [each for each in found.values() if not each.voided or each.pk in voided_by_hand]


def _add_corrections(failures: dict[int, LoggedFailure], existing: ExistingRows) -> set[int]:
    """Returns the ids of the failures that a correction voided."""

    def changed(values: FailureValues, stored: dict[str, Any]) -> FailureValues:
        changes = {name: value for name, value in stored.items() if name in values._fields}
        if "item_id" in stored:
            changes["item"] = existing.number_by_id.get(stored["item_id"], -1)
        if "consequences" in stored:
            changes["consequences"] = tuple(stored["consequences"])
        return values._replace(**changes)

    corrections = Correction.objects.filter(campaign=existing.campaign, record_kind=Failure.kind())
    before: dict[int, FailureValues] = {}
    voided = set()
    for pk, state, old, new in corrections.order_by("-version", "-pk").values_list(
        "record_id", "state", "old", "new"
    ):
        failure = failures[pk]
        then = before.get(pk, failure.values)
        if state == State.APPROVED:
            before[pk] = changed(then, old)
            failure.forms.append(before[pk])
            if new.get("voided"):
                voided.add(pk)
        elif state in (State.PROPOSED, State.DECLINED):
            failure.forms.append(changed(then, new))
            failure.awaits_correction |= state == State.PROPOSED
    return voided
