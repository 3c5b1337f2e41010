"""Whether the entries of IEC 605-7, 6.10, as printed, hold the figures that were computed again."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from analysis.result import Evaluation
from plans.decision import Outcome
from plans.figures import NO_VALUE, number
from plans.text import gettext as _
from reports.content.figures import RATIO_DIGITS, ResultFigures
from reports.proof import Proof
from reports.verification.comparison import RELATIVE_TOLERANCE
from reports.verification.page_text import Piece

# What each release printed. Signed pages cannot change: only add to these.
RELEASED_CONCLUSIONS = {
    Outcome.ACCEPT: ("Accept", "Acceptation"),
    Outcome.REJECT: ("Reject", "Rejet"),
    Outcome.CONTINUE: ("Continue", "Poursuite"),
}
ROWS, FIRST_SYMBOL = 15, "m0,λ0"
# In points, from the left of an entry's number: the other numbers, and at least to its symbol.
NUMBER_WIDTH, LABEL_WIDTH = 8, 100
RISK_ENTRIES = (5, 6, 7)
ALMOST_CERTAIN = 99.9  # per cent; more is printed as "> 99.9 %"
_FIGURE = re.compile(r"[0-9][0-9.,\s]*(?:(?<=[0-9])e[+-][0-9]+)?")
_PERCENTAGE = re.compile(r"([0-9][0-9.,]*)\s*%")


class _Expected(NamedTuple):
    value: float
    rounding: float  # by how much the printed figure may differ


def entry_faults(
    pieces: Iterable[Piece], proof: Proof, evaluations: Sequence[Evaluation]
) -> Iterator[str]:
    """`pieces` run on from page one, which many reservations or requirements overflow."""
    tables = _tables(piece for piece in pieces if piece.is_visible)
    mark = "," if proof["report"]["language"] == "fr" else "."
    for evaluation in evaluations:
        if (table := next(tables, None)) is None:
            yield _("The entries of IEC 605-7, clause 6.10 are missing.")
            return
        figures = ResultFigures.of(evaluation)
        if proof["version"] == 1:  # Its n counted the items that never ran too.
            figures = replace(figures, n=evaluation.units)
        wrong = {}
        for entry, expected in _expected(figures).items():
            is_risk = entry in RISK_ENTRIES
            printed = _figures_in(table[entry - 1], mark, evaluation.unit, as_percentages=is_risk)
            if not _agree(printed, expected):
                wrong[entry] = ", ".join(number(each.value) for each in expected) or NO_VALUE
        words = RELEASED_CONCLUSIONS[evaluation.decision.outcome]
        if table[-1] not in words:
            wrong[ROWS] = words[0]
        message = _("Entry %(entry)d reads “%(printed).60s”, but the inputs give %(computed)s.")
        for entry, computed in wrong.items():
            yield message % {"entry": entry, "printed": table[entry - 1], "computed": computed}


def _expected(figures: ResultFigures) -> dict[int, list[_Expected]]:
    def rounded(value: float | None, digits: int = 6) -> list[_Expected]:
        return [] if value is None else [_Expected(value, 5 * value / 10**digits)]

    def counted(value: int | None) -> list[_Expected]:
        return [] if value is None else [_Expected(value, 0)]

    def percent(*fractions: float) -> list[_Expected]:
        return [_Expected(min(100 * each, ALMOST_CERTAIN), 0.05) for each in fractions]

    return {
        1: rounded(figures.m0),
        2: rounded(figures.time_per_item),
        3: counted(figures.n),
        4: rounded(figures.time),
        5: percent(figures.alpha, figures.beta),
        6: percent(figures.true_alpha),
        7: percent(figures.true_beta),
        8: rounded(figures.d, RATIO_DIGITS),
        9: rounded(figures.rho0, RATIO_DIGITS),
        10: rounded(figures.true_d, RATIO_DIGITS),
        11: counted(figures.c),
        12: counted(figures.r),
        13: rounded(figures.stopping_time),
    }


def _agree(printed: Sequence[float], expected: Sequence[_Expected]) -> bool:
    return len(printed) == len(expected) and all(
        abs(figure - value) <= (rounding and rounding + value * RELATIVE_TOLERANCE)
        for figure, (value, rounding) in zip(printed, expected, strict=True)
    )


def parsed_figure(figure: str, mark: str) -> float:
    """A printed number whose decimal mark is `mark`."""
    return float(re.sub(rf"[^0-9e+\-{mark}]", "", figure).replace(mark, "."))


def _figures_in(value: str, mark: str, unit: str, *, as_percentages: bool) -> list[float]:
    """None, where words say why the entry is not applicable."""
    if as_percentages:
        return [
            min(parsed_figure(each, mark), ALMOST_CERTAIN) for each in _PERCENTAGE.findall(value)
        ]
    # A unit such as "100 km" would pass for more digits.
    digits = _FIGURE.match(unit)
    if digits and (start := value.rfind(f" {digits[0].strip()}")) > 0:
        value = value[:start]
    return [parsed_figure(found[0], mark)] if (found := _FIGURE.match(value)) else []


def _tables(pieces: Iterable[Piece]) -> Iterator[list[str]]:
    """For each table, the first line of each entry's value.

    A table is known by its layout, which nothing that was typed can imitate.
    """
    rows: list[list[Piece]] = []
    value_x = None
    for piece in pieces:
        is_in_margin = bool(rows) and abs(piece.x - rows[0][0].x) < NUMBER_WIDTH
        if piece.text == "1" and (value_x is None or is_in_margin):
            rows, value_x = [[piece]], None
        elif is_in_margin and value_x is not None and piece.text == str(len(rows) + 1):
            rows.append([piece])
        elif rows:
            if value_x is None and _is_first_symbol(rows[0][-1], rows[0][0]):
                value_x = piece.x
            rows[-1].append(piece)
        if len(rows) == ROWS and value_x is not None and abs(piece.x - value_x) < 1:
            yield [next((p.text for p in row if abs(p.x - value_x) < 1), "") for row in rows]
            rows, value_x = [], None


def _is_first_symbol(piece: Piece, index: Piece) -> bool:
    text = "".join(unicodedata.normalize("NFKD", piece.text).split())
    return text == FIRST_SYMBOL and piece.x > index.x + LABEL_WIDTH
