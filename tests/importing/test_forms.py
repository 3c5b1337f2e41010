"""Each layout gives one result in every form that a file can take."""

import csv
import datetime as dt
import io
import unicodedata
from zoneinfo import ZoneInfo

import pytest

from analysis.history import accumulate
from tests.importing.support import local as at
from tests.importing.support import ods, read, utc, xls, xlsx

PARIS = ZoneInfo("Europe/Paris")
HEADERS = {  # English as the manual has it, other English, French, German
    "item": ("Serial No.", "N° de série", "Seriennummer"),
    "start": ("Start Date", "Date de début", "Beginn"),
    "end": ("End_Date", "Date de fin", "Ende"),
    "event": ("Event type", "Événement", "Ereignis"),
    "at": ("Timestamp", "Date", "Datum"),
    "reading": ("Hour meter", "Compteur (h)", "Zählerstand"),
    "time": ("Operating Hours", "Heures de fonctionnement", "Betriebsstunden"),
    "description": ("Remarks", "Commentaire", "Bemerkung"),
    "in service": ("Installed on", "Mise en service", "Inbetriebnahme"),
    "down from": ("Outage start", "Début d'indisponibilité", "Stillstand von"),
    "down to": ("Restored", "Remise en service", "Stillstand bis"),
}
WORDS = {
    "failure": ("FAILED", "Panne", "Ausfall"),
    "end": ("Censored", "Fin", "Ende"),
    "start": ("Started", "Démarrage", "Beginn"),
    "reset": ("New meter", "Remise à zéro", "Zählerwechsel"),
}
JAN_13, JAN_14, JAN_15 = at("2024-01-13 06:00"), at("2024-01-14 18:30"), at("2024-01-15 12:00")
PERIODS = [
    ["item", "start", "end", "event"],
    ["007", JAN_13, JAN_14, "failure"],
    ["7", JAN_13, JAN_15, None],
    ["1E3", JAN_14, JAN_15, None],
    ["NA", JAN_13, JAN_14, None],
]
# layout: (tables, items, T*, T_k), all worked by hand
LOGS = {
    "periods": ([PERIODS], ["007", "7", "1E3", "NA"], 144.5, [109.5]),
    "failures": (
        [
            [row[:3] for row in PERIODS[:3]],
            [["item", "at", "description"], ["007", JAN_14, "é, «ß»; ok"], ["7", JAN_15, None]],
        ],
        ["007", "7"],
        90.5,
        [73, 90.5],
    ),
    "readings": (
        [
            [
                ["item", "at", "reading", "event"],
                ["007", JAN_13, 1200.5, None],
                ["007", JAN_14, 1230.75, "failure"],
                ["007", JAN_14, 0.0, "reset"],
                ["007", JAN_15, 10.25, None],
            ]
        ],
        ["007"],
        40.5,
        [30.25],
    ),
    "running time": (
        [
            [
                ["item", "time", "event"],
                ["007", 1200.5, "failure"],
                ["007", 2000.0, "end"],
                ["7", 100.25, "start"],
                ["7", 1500.0, "end"],
            ]
        ],
        ["007", "7"],
        3399.75,
        [2300.75],
    ),
    "events": (
        [
            [
                ["item", "at", "event"],
                ["007", JAN_13, "start"],
                ["007", JAN_14, "failure"],
                ["007", JAN_15, "end"],
            ]
        ],
        ["007"],
        54,
        [36.5],
    ),
    "downtime": (
        [
            [["item", "in service"], ["007", at("2024-01-12 00:00")], ["7", JAN_15]],
            [
                ["item", "down from", "down to", "event"],
                ["007", JAN_13, JAN_15, "failure"],
                ["007", JAN_14, JAN_15, None],
            ],
        ],
        ["007", "7"],
        54,
        [30],
    ),
}


def text(rows, delimiter=",", date="%Y-%m-%d %H:%M", number=str, **dialect):
    def written(cell):
        if isinstance(cell, dt.datetime):
            return date(cell) if callable(date) else cell.strftime(date)
        return number(cell) if isinstance(cell, float) else cell

    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, **dialect).writerows(map(written, row) for row in rows)
    return file.getvalue()


def translated(rows, language):
    body = [[WORDS[cell][language] if cell in WORDS else cell for cell in row] for row in rows[1:]]
    return [[HEADERS[name][language] for name in rows[0]], *body]


def grouped(group, mark):
    return lambda value: f"{value:,}".translate({ord(","): group, ord("."): mark})


def in_two_columns(rows, date, clock):
    dated = [isinstance(cell, dt.datetime) for cell in rows[1]]

    def split(row, one, other):
        pairs = zip(row, dated, strict=True)
        return [part for c, both in pairs for part in ((one(c), other(c)) if both else (c,))]

    header = split(rows[0], "{} date".format, "{} time".format)
    return [header, *(split(row, date, clock) for row in rows[1:])]


def with_total(rows):
    numbers = [
        [row[n] for row in rows[1:] if isinstance(row[n], float)] for n in range(len(rows[0]))
    ]
    return [*rows, ["Total", *(sum(column) if column else None for column in numbers[1:])]]


def french_date(instant):
    return f"{instant.day} janvier {instant.year} à {instant.hour}h{instant.minute:02}"


FORMS = {
    "comma": text,
    "semicolon": lambda rows: text(rows, ";"),
    "pasted": lambda rows: text(rows, "\t", lineterminator="\n").rstrip("\n"),
    "sep line": lambda rows: "sep=|\r\n" + text(rows, "|"),
    "all quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "old Mac line ends": lambda rows: text(rows, lineterminator="\r"),
    "UTF-8 with a mark": lambda rows: text(translated(rows, 1)).encode("utf-8-sig"),
    "UTF-16": lambda rows: text(translated(rows, 1), "\t").encode("utf-16"),
    "UTF-16 with no mark": lambda rows: text(rows, "\t").encode("utf-16-be"),
    "decomposed accents": lambda rows: unicodedata.normalize("NFD", text(translated(rows, 1))),
    "English synonyms": lambda rows: text(translated(rows, 0)),
    "French, cp1252": lambda rows: text(
        translated(rows, 1), ";", "%d/%m/%Y %H:%M", grouped("\xa0", ",")
    ).encode("cp1252"),
    "German, cp1252": lambda rows: text(
        translated(rows, 2), ";", "%d.%m.%Y %H:%M", grouped(".", ",")
    ).encode("cp1252"),
    "American": lambda rows: text(rows, ",", "%m/%d/%y %I:%M %p", grouped(",", ".")),
    "Swiss": lambda rows: text(rows, ";", number=grouped("'", ".")),
    "durations": lambda rows: text(rows, number=lambda h: f"{int(h)}:{round(h % 1 * 60):02}"),
    "units in cells": lambda rows: text(rows, number=lambda hours: f"{hours * 60} min"),
    "spelled out": lambda rows: text(rows, date="%A, %B %d, %Y %I:%M:%S %p"),
    "short month": lambda rows: text(rows, date="%d-%b-%y %H:%M"),
    "French month": lambda rows: text(rows, date=french_date),
    "offsets": lambda rows: text(rows, date=lambda d: d.replace(tzinfo=PARIS).isoformat()),
    "UTC": lambda rows: text(rows, date=lambda d: f"{d - dt.timedelta(hours=1):%FT%T}.000Z"),
    "date and time apart": lambda rows: text(
        in_two_columns(rows, "{:%d/%m/%Y}".format, "{:%H:%M}".format)
    ),
    "headers in capitals": lambda rows: text([[f" {h.upper()} " for h in rows[0]], *rows[1:]]),
    "titles": lambda rows: text([["Test log, unit 2"], ["Start date:", "2024-01-01"], [], *rows]),
    "empty rows and columns": lambda rows: text(
        [line for row in rows for line in ([None, row[0], None, *row[1:], None], [None] * 3)]
    ),
    "totals row": lambda rows: text(with_total(rows)),
    "footer": lambda rows: text([*rows, [], ["Exported by the maintenance system"]]),
    "repeated header": lambda rows: text([*rows[:2], rows[0], *rows[2:]]),
    "columns reversed": lambda rows: text([row[::-1] for row in rows]),
    "extra column": lambda rows: text([[*rows[0], "Site"], *([*r, "Bay\n2"] for r in rows[1:])]),
    "xlsx": lambda rows: xlsx({"Log": [["Title"], [], *rows], "Notes": [["Made up"]]})[1],
    "xlsx, date and time apart": lambda rows: xlsx(
        {"Log": in_two_columns(rows, dt.datetime.date, dt.datetime.time)}
    )[1],
    "xls": lambda rows: xls({"Log": rows})[1],
    "ods": lambda rows: ods({"Log": rows})[1],
}


def check(layout, files):
    _tables, items, total, failure_times = LOGS[layout]
    log = read(*files, time_zone="Europe/Paris", as_of=utc("2024-01-15 23:00")).log
    history = accumulate(log)
    assert sorted(log.items) == sorted(items)
    assert history.total_time == pytest.approx(total)
    assert list(history.times) == pytest.approx(failure_times)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", LOGS)
def test_every_form_gives_the_same_result(layout, form):
    check(layout, [FORMS[form](rows) for rows in LOGS[layout][0]])


@pytest.mark.parametrize("layout", LOGS)
def test_the_order_of_rows_does_not_matter(layout):
    check(layout, [text([rows[0], *rows[:0:-1]]) for rows in LOGS[layout][0]])


@pytest.mark.parametrize("workbook", [xlsx, xls, ods])
@pytest.mark.parametrize("layout", ["failures", "downtime"])
def test_sheets_are_read_together(layout, workbook):
    check(layout, [workbook({f"Sheet{n}": rows for n, rows in enumerate(LOGS[layout][0])})])


@pytest.mark.parametrize("layout", ["failures", "downtime"])
def test_a_second_table_may_stand_below_the_first(layout):
    first, second = LOGS[layout][0]
    check(layout, [text([*first, [], ["More"], *second])])
