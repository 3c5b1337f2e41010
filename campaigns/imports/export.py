"""A campaign's log as tables that the reader takes back unchanged."""

import csv
import io
import tempfile
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import IO, Any

from django.db.models import QuerySet

from accounts.models.instants import from_microseconds, to_microseconds
from accounts.snapshot import consistent_reading
from campaigns.audit.rows import raw_column
from campaigns.fleet.attributes import DETAIL_FIELDS, attribute_names
from campaigns.models import Campaign, Classification, Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.base import State, Voidable
from importing.values.formula_escaping import escape_formula, escape_formulas, unescape_formula
from importing.values.item_details import ATTRIBUTE_PREFIX, ItemStatus

Row = Sequence[Any]
_MAX_SHEET_ROWS = 1_000_000  # a little under what a sheet holds
_COLUMN_WIDTH = 22


def _live(campaign: Campaign, model: type[Voidable], *names: str) -> QuerySet[Any, Any]:
    columns = (name if "__" in name else raw_column(model, name) for name in names)
    return (
        model.objects.filter(campaign=campaign, voided=False).order_by("pk").values_list(*columns)
    )


def _instant(microseconds: int | None) -> str:
    if microseconds is None:
        return ""
    return from_microseconds(microseconds).isoformat(" ").replace("+00:00", "Z")


def _items(campaign: Campaign) -> Iterator[Row]:
    names = attribute_names(campaign)
    attributes = (f"{ATTRIBUTE_PREFIX} {name}" for name in names)
    yield "item", "quantity", "description", "site", "status", *attributes
    rows = _live(campaign, Item, "name", "quantity", "description", *DETAIL_FIELDS)
    for *item, held, spare, retired in rows.iterator():
        status = ItemStatus.RETIRED.value if retired else ItemStatus.SPARE.value if spare else ""
        yield *item, status, *(held.get(name, "") for name in names)


def _periods(campaign: Campaign) -> Iterator[Row]:
    yield "item", "start", "end", f"amount ({campaign.unit})", "quantity", "relevant"
    through = campaign.logs_complete_through and to_microseconds(campaign.logs_complete_through)
    names = ("item__name", "start", "end", "amount", "quantity", "relevant")
    for item, start, end, *numbers, relevant in _live(campaign, OperatingPeriod, *names).iterator():
        if end is None and through:  # closing the campaign stopped its clock
            end = max(start, through)
        yield item, _instant(start), _instant(end), *numbers, "yes" if relevant else "no"


def _readings(campaign: Campaign) -> Iterator[Row]:
    yield "item", "at", f"reading ({campaign.unit})", "quantity", "event"
    names = ("item__name", "at", "value", "quantity", "reset")
    for item, at, *numbers, reset in _live(campaign, MeterReading, *names).iterator():
        yield item, _instant(at), *numbers, "reset" if reset else ""


def _failures(campaign: Campaign) -> Iterator[Row]:
    exclusion = ("class", "evidence", "stress", "primary", "primary at")
    details = ("description", "reference", "failure type", "consequences")
    failures = Failure.objects.filter(campaign=campaign, voided=False)
    has_estimates = failures.filter(span_start__isnull=False).exists()
    has_stops = failures.filter(stopped=True).exists()
    stop = ("item stopped", "restored at", "replaced by", "swapped back at") * has_stops
    yield "item", "at", *details, *exclusion, *["estimated within"] * has_estimates, *stop
    approved = Classification.objects.filter(campaign=campaign, state=State.APPROVED)
    grounds = {c.failure_id: _grounds(c) for c in approved.select_related("primary__item")}
    names: tuple[str, ...] = (
        "id",
        "item__name",
        "at",
        "description",
        "reference",
        "failure_type",
        "consequences",
    )
    names += ("span_start", "span_end", "stopped", "restored_at", "replaced_by__name")
    rows = _live(campaign, Failure, *names, "swapped_back_at").iterator()
    for pk, item, at, *texts, effects, first, last, stopped, restored, spare, back in rows:
        yield (
            item,
            _instant(at),
            *texts,
            "; ".join(effects),
            *grounds.get(pk, [""] * len(exclusion)),
            *["/".join(filter(None, map(_instant, (first, last))))] * has_estimates,
            *("yes" if stopped else "no", _instant(restored), spare, _instant(back)) * has_stops,
        )


def _grounds(exclusion: Classification) -> Row:
    primary, at = exclusion.outside_primary, exclusion.outside_primary_at
    if exclusion.primary:
        primary, at = exclusion.primary.item.name, exclusion.primary.at
    when = _instant(to_microseconds(at)) if at else ""
    return exclusion.failure_class, exclusion.evidence, exclusion.stress, primary, when


TABLES = {"items": _items, "periods": _periods, "readings": _readings, "failures": _failures}
WORKBOOK = "campaign.xlsx"
FILE_NAMES = (WORKBOOK, *(f"{name}.csv" for name in TABLES))


def export_file(campaign: Campaign, name: str) -> IO[bytes]:
    """One of FILE_NAMES, as an open temporary file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115  The response closes it.
    with consistent_reading():
        campaign = Campaign.objects.get(pk=campaign.pk)
        if name == WORKBOOK:
            _write_workbook(campaign, file)
        else:
            _write_csv(TABLES[name.removesuffix(".csv")](campaign), file)
    file.seek(0)
    return file


def _write_csv(rows: Iterator[Row], file: IO[bytes]) -> None:
    # Without the byte-order mark, Excel takes UTF-8 for a Windows code page.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    csv.writer(text).writerows(map(escape_formulas, rows))
    text.detach()


def _write_workbook(campaign: Campaign, file: IO[bytes]) -> None:
    from xlsxwriter import Workbook

    with Workbook(file, {"constant_memory": True, "use_zip64": True}) as book:
        bold = book.add_format({"bold": True})
        for name, table in TABLES.items():
            rows = table(campaign)
            header, part = next(rows), 1
            while (first := next(rows, None)) or (name == "items" and part == 1):
                sheet = book.add_worksheet(name.title() + (f" {part}" if part > 1 else ""))
                sheet.set_column(0, len(header) - 1, _COLUMN_WIDTH)
                sheet.freeze_panes(1, 0)
                sheet.write_row(0, 0, header, bold)
                _fill(sheet, islice(chain([first or ()], rows), _MAX_SHEET_ROWS))
                part += 1


def _fill(sheet: Any, rows: Iterator[Row]) -> None:
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            if cell and isinstance(cell, str):
                # A text cell is never run, so it needs a guard only if it looks as if it had one.
                sheet.write_string(
                    number, column, cell if unescape_formula(cell) == cell else escape_formula(cell)
                )
            elif cell not in (None, ""):
                sheet.write_number(number, column, cell)
