"""Whether page one tells a reader what the proof does."""

import hashlib
import logging
from collections.abc import Iterator
from io import BytesIO
from itertools import chain, islice, tee

from pypdf import PdfReader

from analysis.acceptance import Assessment
from plans.text import gettext as _
from reports.content.verdicts import headline
from reports.proof import Proof
from reports.verification.acceleration import acceleration_faults
from reports.verification.checks import Check, failed, passed
from reports.verification.entries import entry_faults
from reports.verification.headlines import headline_faults
from reports.verification.meaning import meaning_faults
from reports.verification.page_text import pieces_of
from reports.verification.parties import illegible_names, party_faults
from reports.verification.requirements import requirement_faults, sentence_faults

MAX_NAMED = 3

logging.getLogger("pypdf").setLevel(logging.CRITICAL)


def check_first_page(pdf: bytes, proof: Proof, content: bytes, assessment: Assessment) -> Check:
    try:
        if faults := list(islice(_faults(pdf, proof, content, assessment), MAX_NAMED)):
            return failed("page", " ".join(dict.fromkeys(faults)))
    except Exception:  # The parser raises all kinds of error on damaged bytes.
        return failed("page", _("Page one cannot be read."))
    message = _(
        "It says “%s” and no other verdict, and has the parties, the figures and the digest of "
        "the proof."
    )
    by_eye = _(
        "Compare “%s” with the page yourself: its characters cannot all be checked automatically."
    )
    cautions = (by_eye % name for name in illegible_names(proof))
    return passed("page", " ".join([message % headline(proof, assessment.conclusion), *cautions]))


def _faults(pdf: bytes, proof: Proof, content: bytes, assessment: Assessment) -> Iterator[str]:
    pages = map(pieces_of, PdfReader(BytesIO(pdf)).pages)
    first = next(pages)
    text = "".join("".join(piece.text.split()) for piece in first)
    if hashlib.sha256(content).hexdigest() not in text:
        yield _("The pages were not made from the attached proof.")
        return
    yield from headline_faults(first, proof, assessment.conclusion)
    yield from party_faults(first, proof)
    yield from acceleration_faults(first, proof, assessment)
    yield from sentence_faults(first, proof, assessment)
    for_table, for_entries, for_meaning = tee(chain(first, chain.from_iterable(pages)), 3)
    yield from requirement_faults(for_table, proof, assessment)
    yield from entry_faults(for_entries, proof, assessment.evaluations)
    yield from meaning_faults(for_meaning, proof, assessment.evaluations)
