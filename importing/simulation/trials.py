"""Reading the results of simulated failures, such as a filled-in worksheet."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.trials import Trial
from importing.columns.headers import BRACKETED
from importing.findings import Findings, Place
from importing.simulation.named_columns import NamedTable, read_named_tables
from importing.tables import Source
from importing.values.units import factor, unit_of
from importing.values.words import NO, YES, is_blank, plain, word_set
from plans.plan import tidy
from plans.simulation.checks import MOST_TRIALS
from plans.simulation.duration import Activity
from plans.text import InputError, Notice
from plans.text import gettext as _

_DURATIONS = {
    Activity.DETECTION: "time-to-detect detection-time temps-de-detection erkennungszeit",
    Activity.LOCALISATION: "time-to-localise time-to-localize time-to-locate localisation-time "
    "localization-time temps-de-localisation ortungszeit",
    Activity.REPAIR: "time-to-repair repair-time repair temps-de-reparation reparaturzeit",
    Activity.RESTORATION: "time-to-restore-service time-to-restore restoration-time restoration "
    "temps-de-retablissement wiederherstellungszeit",
}
NAMES = {
    "trial": word_set("trial trial-no trial-number number no nr essai numero versuch"),
    "detected": word_set("detected detecte detectee erkannt"),
    "units": word_set("units units-traced-to traced-to unites einheiten"),
    "remarks": word_set("remarks remark notes note comment comments remarques bemerkungen"),
    **{
        str(activity): word_set(f"{names} {activity}-minutes")
        for activity, names in _DURATIONS.items()
    },
}
REQUIRED = ("trial", "detected")
_DETECTED = dict.fromkeys(YES | {"1", "detected"}, True) | dict.fromkeys(
    NO | {"0", "undetected", "not detected"}, False
)


@dataclass(frozen=True)
class TrialRow:
    trial: Trial
    remarks: str = ""
    place: Place = Place()  # noqa: RUF009 (it is frozen)


def read_trials(source: Source) -> tuple[list[TrialRow], tuple[Notice, ...]]:
    """The trials, and warnings. A row with no result is a trial that is still to be done."""
    findings = Findings()
    tables = read_named_tables(source, NAMES, REQUIRED, findings, MOST_TRIALS)
    rows = [row for table in tables for row in _rows(table)]
    findings.raise_if_blocked()
    return rows, findings.warnings


def _rows(table: NamedTable) -> Iterator[TrialRow]:
    numbers, units = _whole_numbers(table, "trial"), _whole_numbers(table, "units")
    durations = {
        activity: _minutes(table, activity) for activity in Activity if activity in table.columns
    }
    remarks = table.texts("remarks")
    for index, answer in enumerate(table.texts("detected")):
        minutes = {key: tidy(all_[index]) for key, all_ in durations.items() if all_[index] >= 0}
        if is_blank(answer) and units[index] is None and not minutes:
            continue
        detected, number = _DETECTED.get(plain(answer)), numbers[index]
        if detected is None:
            table.fault("detected", index, _("write yes or no."))
        elif not number:
            table.fault("trial", index, _("give the trial's number in the schedule."))
        else:
            place = Place(table.table.name, int(table.table.rows[index]))
            try:
                yield TrialRow(
                    Trial(number, detected, units[index] or None, minutes), remarks[index], place
                )
            except InputError as error:
                table.table.findings.fault(place, str(error))


def _whole_numbers(table: NamedTable, role: str) -> list[int | None]:
    if role not in table.columns:
        return [None] * len(table.table.rows)
    values = table.numbers(role).values
    table.columns[role].fault(values > np.floor(values), _("this must be a whole number."))
    return [None if math.isnan(value) else math.ceil(value) for value in values.tolist()]


def _minutes(table: NamedTable, activity: Activity) -> list[float]:
    """In minutes unless the header or the cell names another unit of time."""
    column = table.columns[activity]
    stated = BRACKETED.search(column.header)
    unit = unit_of(stated[1]) if stated else "min"
    scale = unit and factor(unit, "min")
    if not (unit and scale):
        column.findings.fault(column.place(), _("name a unit of time, such as (min) or (h)."))
        return [math.nan] * len(column.cells)
    if unit != "h":
        message = _("this may be hours or minutes. Write a number of minutes, or h:mm:ss.")
        column.fault(np.strings.count(column.cells, ":") == 1, message)
    return (table.numbers(activity, unit).values * scale).tolist()
