"""What a row earns where it gives its use for each day, or its downtime beside its time."""

import re

import numpy as np

from analysis.clock import DAY
from analysis.log import Floats, Integers
from importing.columns.clues import names_of
from importing.columns.profile import ColumnProfile, Content
from importing.columns.vocabulary import CALENDAR_WORDS, Concept
from importing.files.grid import distinct
from importing.findings import Answer, Setting, confirmation
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.relevance import burn_in_rows
from importing.options import Options, Role, Statement
from importing.values.number_formats import number_readings
from importing.values.units import factor
from importing.values.words import plain
from plans.figures import unit_name
from plans.text import gettext as _
from plans.text import gettext_noop as N_
from plans.units import seconds_per

_SHORTEST_SPAN, _LONGEST_SPAN = 0.55, 1.1  # Monday to Friday is one week, and 31 days one month
_MAX_USUAL_HOURS_DOWN = 30
_ONE_SPAN = "rates-are-totals"
_CLOCK_TIME = re.compile(r"calendar|calendaire|kalender|period|elapsed|scheduled")
_DUTY = re.compile(r"duty|(facteur|taux) de marche|rapport cyclique|einschaltdauer")
_SHARE = re.compile(rf"{_DUTY.pattern}|availability|utili[sz]ation|disponibilite|verfugbarkeit")


def over_its_span(table: MappedTable, amount: Floats, seconds: Floats) -> Floats:
    """Under `Hours per day`, a row earns its figure for each of its days."""
    profile = table.mapping.columns[Role.AMOUNT]
    if not (per := profile.meaning.per):
        return amount
    spans = seconds / (seconds_per(per) or DAY)
    longest = np.nan_to_num(spans).max(initial=0)
    # Such a row may be a shift, or the present month so far.
    part = per == "d" or (Role.START not in table and per != "y")
    if (0 if part else _SHORTEST_SPAN) <= longest <= _LONGEST_SPAN:
        return amount
    template = N_(
        "Rows whose “%(header)s” was counted for every day or month that they cover: %(count)d."
    )
    profile.column.warn(amount > 0, "rates", template, header=profile.column.header)
    return amount * spans


def over_its_count(table: MappedTable, amount: Floats) -> Floats:
    """With no dates, `Hours per day` needs a column of days."""
    profile = table.mapping.columns[Role.AMOUNT]
    per = profile.meaning.per
    for other in table.mapping.unused():
        same = other.meaning.unit == per and other.content == Content.NUMBER
        if per and same and plain(other.column.header) not in CALENDAR_WORDS:
            table.mapping.further[other] = Role.DURATION
            return amount * table.measure_of(other, per).values
    if per == "d":
        message = _("this is the use on each day. Add a column “Days”, or give the total use.")
        table.findings.fault(profile.column.place(), message)
    elif per and not (_names_its_span(table) or _ONE_SPAN in table.options.confirmed):
        message = _(
            "this is a rate of use. If the failures were counted over a longer time, add a column "
            "such as “Years” or “Months” to say how long."
        )
        answer = confirmation(
            _("It is the total use over which those failures were counted"), _ONE_SPAN
        )
        table.clues.ask(Setting.CONFIRMED, message, answer, place=profile.column.place())
    return amount


def _names_its_span(table: MappedTable) -> bool:
    """By a column such as `Year`, or by a year in the table's name."""
    labelled = any(plain(p.column.header) in CALENDAR_WORDS for p in table.mapping.unused())
    years = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", " ".join(names_of(table.mapping.table)))
    return labelled or len(set(years)) == 1


def downtime_column(table: MappedTable) -> ColumnProfile | None:
    for profile in table.mapping.unused():
        meaning = profile.meaning
        timed = meaning.unit or meaning.has(Concept.TIME, Concept.DURATION)
        lasting = timed or re.search("time|zeit|temps", plain(profile.column.header))
        figures = profile.content == Content.CLOCK or (profile.first_numbers > 0).any()
        if meaning.has(Concept.DOWN) and lasting and figures and not meaning.has(Concept.COUNT):
            return profile
    return None


def net(table: MappedTable, amount: Floats) -> Floats:
    """`Operating hours` leave the downtime out already. `Total hours` need not."""
    meaning = table.mapping.columns[Role.AMOUNT].meaning
    operated = (
        meaning.has(Concept.USAGE, Concept.METER, Concept.UP) and "service" not in meaning.words
    )
    amount = np.where(burn_in_rows(table), 0, amount)
    if operated:
        return amount
    by_the_clock = _CLOCK_TIME.search(plain(table[Role.AMOUNT].header))
    shares = _SHARE if by_the_clock and not downtime_column(table) else _DUTY
    return less_downtime(table, amount) * share_run(table, shares)


def share_run(table: MappedTable, headed: re.Pattern[str] = _DUTY) -> Floats | float:
    """Beside a duty cycle, time by the clock need not be time run: it is asked."""
    for profile in table.mapping.unused():
        column = profile.column
        other = profile.meaning.unit or profile.meaning.has(Concept.ID, Concept.CLASS, Concept.TYPE)
        if other or not headed.search(plain(column.header)):
            continue
        texts, codes = distinct(column.cells.tolist())
        figures = (number_readings(text.rstrip("% \xa0\u202f")).values() for text in texts)
        shares = np.array([min(each, default=np.nan) for each in figures])  # 0,125 is not 125
        # A spreadsheet keeps 50% as 0.5.
        if (shares > 1).any() or any("%" in text for text in texts):
            shares /= 100
        if not (shares < 1).any():
            continue
        if table.clues.confirms(Statement.ONLY_THE_SHARE_COUNTS):
            table.mapping.further[profile] = Role.DURATION
            message = _("write a share from 0 to 100 per cent.")
            column.fault(~((shares >= 0) & (shares <= 1))[codes], message)
            return shares[codes]
        table.clues.ask(
            Setting.CONFIRMED,
            _("did the items run for only this share of each row's time?"),
            confirmation(_("Yes: count only that share"), Statement.ONLY_THE_SHARE_COUNTS),
            table.clues.found.answer(_("No: all that time counts"), Role.IGNORE, profile),
            place=column.place(),
        )
    return 1.0


def less_downtime(table: MappedTable, gross: Floats, units: Integers | int = 1) -> Floats:
    """`gross` is each unit's time in service. The downtime is that of all the units together."""
    if (down := confirmed_downtime(table)) is None:
        return gross
    down = np.nan_to_num(down) / np.maximum(units, 1)
    message = _("the downtime is longer than the row's whole time.")
    table.mapping.further_in(Role.DURATION)[-1].column.fault(down > gross, message)
    return np.maximum(gross - down, 0)


def confirmed_downtime(table: MappedTable) -> Floats | None:
    """Time in service may or may not include the time that the item was down: it is asked."""
    profile, clues = downtime_column(table), table.clues
    if not profile or factor("h", table.options.unit) is None:
        return None
    if not clues.confirms(Statement.DOWNTIME_COMES_OFF):
        clues.ask(
            Setting.CONFIRMED,
            _("does the time on each row include this downtime?"),
            confirmation(_("Yes: subtract the downtime"), Statement.DOWNTIME_COMES_OFF),
            clues.found.answer(_("No: the item ran for all that time"), Role.IGNORE, profile),
            place=profile.column.place(),
        )
        return None
    table.mapping.further[profile] = Role.DURATION
    ask_if_minutes(table, profile)
    return table.measure_of(profile, table.options.unit).values


def ask_if_minutes(table: MappedTable, profile: ColumnProfile) -> None:
    """Under a bare `Downtime`, 45 and 90 are hardly hours."""
    if profile.meaning.unit or Role.UNIT in table or not profile.holds_counts:
        return
    numbers = profile.first_numbers[profile.first_numbers > 0]
    if not len(numbers) or np.median(numbers) < _MAX_USUAL_HOURS_DOWN or not (numbers % 24).any():
        return
    answers = (
        Answer(unit_name(unit).capitalize(), Options(column_units={profile.column.header: unit}))
        for unit in ("min", "h", "d", "s")
    )
    message = _("the header gives no unit. What is this downtime counted in?")
    table.clues.ask(Setting.COLUMN_UNITS, message, *answers, place=profile.column.place())
