"""Whether page one says of each requirement, of whatever kind, what was computed again.

The proof keeps the words of the release that signed it. The page must have those words, and the
words must have the recomputed figures. So no wording of today is asked of an earlier report.
"""

from bisect import bisect
from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, islice, takewhile
from typing import Any

from analysis.acceptance import Assessment, Finding
from analysis.requirement import criterion_to_document
from analysis.working import working
from plans.decision import Outcome
from plans.figures import NO_VALUE
from plans.text import gettext as _
from reports.proof import Proof
from reports.verification.entries import RELEASED_CONCLUSIONS
from reports.verification.headlines import HEADLINE_POINTS
from reports.verification.page_text import Piece
from reports.verification.reading import begins, holds, reads
from reports.verification.stated_figures import unfounded_figure

# What each release printed, and where. Signed pages cannot change: only add to these.
RELEASED_VERDICTS = {
    Outcome.ACCEPT: ("Complies", "Conforme"),
    Outcome.REJECT: ("Does not comply", "Non conforme"),
    Outcome.CONTINUE: ("Undecided", "En cours", "Sans décision"),
    None: (NO_VALUE,),
}
RELEASED_MET_SO_FAR = ("Met so far", "Satisfaite à ce jour")
SECTION_POINTS, HEADING_POINTS, CELL_POINTS = 13, 11.5, 9
COLUMN_EDGES = (173, 271, 370, 468)  # in points from the left of the page
WORDED_COLUMNS = ("specified", "found", "method")  # between the title and the verdict
COLUMNS = len(COLUMN_EDGES) + 1
TITLE_LETTERS = 100  # More, if printed by number, can run on to the next page.


def sentence_faults(page: Sequence[Piece], proof: Proof, assessment: Assessment) -> Iterator[str]:
    """Of the sentence under the headline."""
    stated, conclusion = proof["results"]["sentence"], assessment.conclusion
    if not holds(_under_headline(page), stated):
        yield _("Under the verdict, page one does not say “%.300s”.") % stated
    others = (words for outcome, words in RELEASED_CONCLUSIONS.items() if outcome is not conclusion)
    if any(stated.startswith(words) for words in others):
        yield _("Page one also holds a second verdict, “%s”.") % stated[:300]
    # An undecided test's sentence says what is still needed, which is a forecast.
    if conclusion is not Outcome.CONTINUE:
        yield from _figure_faults(stated, assessment.sentence, proof, assessment.findings)


def requirement_faults(
    pieces: Iterable[Piece], proof: Proof, assessment: Assessment
) -> Iterator[str]:
    """`pieces` run on from page one. A lone plan has its entries in place of a table."""
    visible = (piece for piece in pieces if piece.is_visible)
    cover = takewhile(lambda piece: _size(piece) != SECTION_POINTS, visible)
    if assessment.conclusion is None:
        yield from _fact_faults(cover, proof, assessment.findings)
    elif len(assessment.findings) > 1 or not assessment.evaluations:
        rows = _rows(cover)
        for index, finding in enumerate(assessment.findings):
            if (row := next(rows, None)) is None:
                yield _("The table of requirements lacks row %d.") % (index + 1)
                return
            yield from _row_faults(row, index, finding, proof)


def _row_faults(row: Sequence[str], index: int, finding: Finding, proof: Proof) -> Iterator[str]:
    def fault(printed: str, due: str) -> str:
        message = _(
            "Requirement %(number)d reads “%(printed).200s”, and should read “%(due).200s”."
        )
        return message % {"number": index + 1, "printed": printed, "due": due}

    title, *cells, verdict = row
    verdicts = RELEASED_MET_SO_FAR if finding.is_provisional else RELEASED_VERDICTS[finding.verdict]
    if not any(reads(verdict, each) for each in verdicts):
        yield fault(verdict, verdicts[0])
    if "page_one" in proof:
        numbered = f"{index + 1} {proof['page_one']['titles'][index]}"
        if not begins(title, numbered, TITLE_LETTERS):
            yield fault(title, numbered)
    stated = proof["results"]["findings"][index]["text"]
    for column, printed in zip(WORDED_COLUMNS, cells, strict=True):
        if not reads(printed, stated[column]):
            yield fault(printed, stated[column])
        yield from _figure_faults(stated[column], getattr(finding, column), proof, [finding])


def _fact_faults(
    cover: Iterable[Piece], proof: Proof, findings: Sequence[Finding]
) -> Iterator[str]:
    """Of the figures that stand in place of a verdict."""
    stated = [" ".join(fact) for fact in proof["page_one"]["facts"]]
    printed = " ".join(piece.text for piece in cover)
    for fact in stated:
        if not holds(printed, fact):
            yield _("Among its figures, page one does not say “%.300s”.") % fact
    today = (" ".join(fact) for finding in findings for fact in working(finding))
    yield from _figure_faults(" ".join(stated), " ".join(today), proof, findings)


def _figure_faults(
    stated: str, today: str, proof: Proof, findings: Sequence[Finding]
) -> Iterator[str]:
    mark = "," if proof["report"]["language"] == "fr" else "."
    if figure := unfounded_figure(stated, mark, today, map(_data, findings)):
        message = _("The report states %(figure).60s, but the inputs give “%(computed).300s”.")
        yield message % {"figure": figure, "computed": today}


def _data(finding: Finding) -> list[Any]:
    return [criterion_to_document(finding.requirement.criterion), finding.to_json()["result"]]


def _under_headline(page: Sequence[Piece]) -> str:
    """What follows the last large words, as long as it is indented like them."""
    visible = [piece for piece in page if piece.is_visible]
    large = [place for place, piece in enumerate(visible) if piece.points >= HEADLINE_POINTS]
    if not large:
        return ""
    headline, *rest = visible[large[-1] :]
    return " ".join(piece.text for piece in takewhile(lambda p: p.x > headline.x - 1, rest))


def _rows(pieces: Iterable[Piece]) -> Iterator[list[str]]:
    """The text of each cell, from the first heading on: no typed text has a heading's size."""
    table = dropwhile(lambda piece: _size(piece) != HEADING_POINTS, pieces)
    cells: list[list[str]] = [[] for _column in range(COLUMNS)]
    # The header and the margins of the pages are smaller.
    for piece in (piece for piece in islice(table, 1, None) if _size(piece) >= CELL_POINTS):
        column = bisect(COLUMN_EDGES, piece.x)
        if cells[-1] and column < COLUMNS - 1:
            yield [" ".join(lines) for lines in cells]
            cells = [[] for _column in range(COLUMNS)]
        cells[column].append(piece.text)
    if cells[-1]:
        yield [" ".join(lines) for lines in cells]


def _size(piece: Piece) -> float:
    return round(piece.points, 1)
