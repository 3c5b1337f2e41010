"""Tables turned into rows of one item and date: from columns of months, or of items."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.log import Integers
from importing import limits
from importing.columns.clues import names_of
from importing.columns.headers import meaning_of
from importing.columns.merged import refuse_merged_figures
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import CUMULATIVE_WORDS, RETURN_WORDS, SHIPMENT_WORDS, Concept
from importing.files.grid import TEXT, Texts, distinct
from importing.files.marks import Marks
from importing.files.table import Column, Table
from importing.findings import Place
from importing.values.calendar_spans import is_calendar, month_number, parse_span
from importing.values.words import plain, word_set
from plans.text import InputError
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_PARTS = {
    "year": word_set("year yr annee an jahr"),
    "month": word_set("month mois monat"),
    "quarter": word_set("quarter qtr trimestre quartal"),
    "week": word_set("week wk semaine woche kw"),
    "day": word_set("day jour tag"),
}
_YEAR = re.compile(r"(?<!\d)(19[5-9]|20\d)\d(?!\d)")
_MIN_USUAL_AMOUNT = 20  # figures that are mostly lower could well be counts of failures


def reshaped(table: Table) -> Table:
    """The table with one row for each item and date, and that date in one column."""
    return _unpivoted(table) or _with_item_rows(_with_joined_date(table))


def _with_joined_date(table: Table) -> Table:
    parts = {
        name: column
        for column in table.columns
        for name, words in _PARTS.items()
        if plain(column.header) in words
    }
    profiles = [ColumnProfile(column, place) for place, column in enumerate(table.columns)]
    if not parts or any(p.content in (Content.DATE, Content.SPAN) for p in profiles):
        return table
    year, titled = parts.pop("year", None), _year_in_title(table)
    if year and all(map(_YEAR.fullmatch, ColumnProfile(year, 0).sample)):
        years = year.cells
    elif (
        titled
        and "month" in parts
        and all(map(month_number, ColumnProfile(parts["month"], 0).sample))
    ):
        years = np.full(len(table.rows), titled, TEXT)
    else:
        return table
    name = next((name for name in ("month", "quarter", "week") if name in parts), None)
    if name is None:
        return table
    joined = [parts[name], *([parts["day"]] if name == "month" and "day" in parts else [])]
    texts, codes = distinct(parts[name].cells.tolist())
    cells = years + "-" + np.array([_part(name, text) for text in texts], TEXT)[codes]
    if len(joined) > 1:
        cells = cells + "-" + parts["day"].cells
    header = "Date" if len(joined) > 1 else parts[name].header
    column = replace(parts[name], header=header, cells=cells, marks=joined[-1].marks)
    others = [each for each in table.columns if each is not year and each not in joined]
    return replace(table, columns=(*others, column))


def _part(name: str, cell: str) -> str:
    if name == "month":
        return str(month_number(cell) or cell)
    return name[0] + re.sub(r"^\D+", "", cell)


def _year_in_title(table: Table) -> str:
    years = {match[0] for name in names_of(table) for match in _YEAR.finditer(name)}
    return years.pop() if len(years) == 1 else ""


def _unpivoted(table: Table) -> Table | None:
    """A row for each cell under a month's header. Blanks before an item's first are no rows."""
    headings = {c: found for c in table.columns if (found := _month_heading(c.header))}
    monthly = list(headings)
    kinds = {ColumnProfile(column, 0).content for column in monthly}
    if len(monthly) < 2 or not kinds <= {Content.NUMBER, Content.CLOCK, Content.EMPTY}:
        return None
    others = [ColumnProfile(c, 0) for c in table.columns if c not in monthly]
    _refuse_returns_by_lot(table, others)
    limits.check_extent(table.name, len(table.rows) * len(monthly))
    refuse_merged_figures(monthly)
    values = np.column_stack([column.cells for column in monthly])
    row, month = np.nonzero(np.logical_or.accumulate(values != "", axis=1))
    year = next((p for p in others if plain(p.column.header) in _PARTS["year"]), None)
    years = year.column.cells[row] if year else np.full(len(row), _year_in_title(table), TEXT)
    labels = np.array([label for label, _measure in headings.values()], TEXT)[month]
    yearless = np.array([bool(month_number(label)) for label, _measure in headings.values()])[month]
    labels = np.where(yearless, np.strings.strip(labels + " " + years), labels)

    rows = table.rows[row]
    numeric = np.column_stack([column.numeric for column in monthly])[row, month]
    blank = replace(monthly[0].take(row), numeric=np.zeros(len(row), np.bool_), marks=Marks())
    headers = np.array([column.header for column in monthly], TEXT)[month]
    figures = replace(blank, cells=values[row, month], numeric=numeric, headers=headers)
    columns = [replace(blank, header="Period", cells=labels)]
    measures = next((p for p in others if p.words and all(map(_measure_header, p.words))), None)
    names = np.array([measure for _label, measure in headings.values()], TEXT)[month]
    if measures:
        names = measures.column.cells[row]
    for name in sorted(set(names.tolist())):
        cells = np.where(names == name, figures.cells, "")
        columns.append(
            replace(figures, header=name or _figures_header(table, figures), cells=cells)
        )
    kept = [p for p in others if p is not year and p is not measures]
    has_failures = any(meaning_of(column.header).has(Concept.FAILURE) for column in columns)
    columns[:0] = _repeated(kept, row, table, has_failures)
    return replace(table, columns=tuple(columns), rows=rows)


def _refuse_returns_by_lot(table: Table, others: list[ColumnProfile]) -> None:
    """A Nevada chart: months of shipment down the side, and months of return across."""
    dated = any(profile.content in (Content.SPAN, Content.DATE) for profile in others)
    shipped = any(p.meaning.words & SHIPMENT_WORDS and p.holds_counts for p in others)
    if dated and shipped:
        message = _(
            "%(name)s: returns by month of shipment and month of return cannot be read. Give one "
            "row for each month, under “Month”, “Shipped” and “Returns”, with each month's "
            "returns added up."
        )
        raise InputError(message % {"name": table.name})


def _month_heading(header: str) -> tuple[str, str] | None:
    """The month, and what is measured if the header says so: `Jan 2025 hours`."""
    if is_calendar(header) or _YEAR.fullmatch(header):
        return header, ""
    words = header.replace("_", " ").split()
    for cut in range(1, len(words)):
        first, rest = " ".join(words[:cut]), " ".join(words[cut:])
        for label, measure in ((first, rest), (rest, first)):
            if parse_span(label) and _measure_header(measure):
                return label, measure
    return None


def _with_item_rows(table: Table) -> Table:
    """From months down the side, and a column for each numbered item."""
    if len(table.columns) < 3 or ColumnProfile(table.columns[0], 0).content != Content.SPAN:
        return table
    months, *others = (ColumnProfile(column, 0) for column in table.columns)
    items = [p.column for p in others if _is_item_name(p) and p.content != Content.TEXT]
    sums = [p for p in others if p.column not in items]
    if len(items) < 2 or not all(p.meaning.has(Concept.TOTAL) for p in sums):
        return table
    limits.check_extent(table.name, len(table.rows) * len(items))
    values = np.column_stack([column.cells for column in items])
    row, item = np.nonzero(values != "")
    refuse_merged_figures(items)
    dates = replace(months.column.take(row), marks=Marks())
    numeric = np.column_stack([column.numeric for column in items])[row, item]
    names = np.array([column.header for column in items], TEXT)[item]
    figures = replace(dates, cells=values[row, item], numeric=numeric, headers=names)
    columns = (
        replace(dates, header="Item", cells=names),
        dates,
        replace(figures, header=_figures_header(table, figures)),
        *_repeated(sums, row, table, has_failures=True),
    )
    return replace(table, columns=columns, rows=table.rows[row])


def _is_item_name(profile: ColumnProfile) -> bool:
    meaning = profile.meaning
    numbered = any(map(str.isdigit, profile.column.header))
    return (
        numbered
        and not meaning.unit
        and meaning.concepts <= {Concept.THING, Concept.SERIAL, Concept.ID}
    )


def _repeated(
    profiles: list[ColumnProfile], row: Integers, table: Table, has_failures: bool
) -> Iterator[Column]:
    """Names repeat in each month. A figure for all the months together must not."""
    for profile in profiles:
        meaning, column = profile.meaning, profile.column.take(row)
        named = meaning.has(Concept.SERIAL, Concept.THING, Concept.ID, Concept.QUANTITY)
        if meaning.has(Concept.FAILURE) and profile.holds_counts and not has_failures:
            yield replace(column, cells=_shared_out(profile, row))
        elif profile.content != Content.NUMBER or named or meaning.words & SHIPMENT_WORDS:
            yield column
        else:
            template = N_(
                "%(place)s: “%(header)s” is not for one item and month, and was left out."
            )
            table.findings.warn("summary_column", template, Place(table.name), header=column.header)


def _shared_out(counts: ColumnProfile, row: Integers) -> Texts:
    """Each row's count of failures, dealt evenly to its months. Other text stays, as a fault."""
    cells = counts.column.cells[row]
    whole = np.strings.isdecimal(cells) & (np.strings.str_len(cells) < 10)
    month = np.arange(len(row)) - np.searchsorted(row, row)
    share = np.where(whole, cells, "0").astype(np.int64) / np.bincount(row)[row]
    dealt = np.floor((month + 1) * share + 0.5) - np.floor(month * share + 0.5)
    return np.where(whole, dealt.astype(np.int64).astype(TEXT), np.where(month == 0, cells, ""))


def _measure_header(text: str) -> str:
    """A header for figures that this text describes, or nothing if it does not."""
    meaning = meaning_of(_YEAR.sub(" ", text))
    if meaning.has(Concept.DOWN, Concept.UNRELATED):
        return ""
    if meaning.has(Concept.FAILURE) or meaning.words & RETURN_WORDS:
        return "" if meaning.unit in ("h", "km", "mi") else "Failures"
    unit = "" if meaning.unit in ("mo", "wk", "y") else meaning.unit  # as in `per month`
    if meaning.has(Concept.METER) or meaning.words & CUMULATIVE_WORDS:
        return f"Meter reading ({unit})" if unit else "Meter reading"
    if unit:
        return f"Amount ({unit})" if meaning.scale == 1 else text
    return "Units in service" if meaning.has(Concept.QUANTITY) else ""


def _figures_header(table: Table, figures: Column) -> str:
    if header := next(filter(None, map(_measure_header, names_of(table))), ""):
        return header
    numbers = ColumnProfile(figures, 0).first_numbers
    about_outages = any(meaning_of(name).has(Concept.DOWN) for name in names_of(table))
    large = (numbers >= _MIN_USUAL_AMOUNT).sum() > (numbers < _MIN_USUAL_AMOUNT).sum()
    if not large or about_outages:
        return "Figures"  # which means nothing, and so is asked about
    template = N_("%(place)s does not say what its figures are. They were read as test time.")
    table.findings.warn("figures_assumed", template, Place(table.name))
    return "Amount"
