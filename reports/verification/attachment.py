"""Finding the proof in a PDF, and tying it to the signature and to page one."""

import hashlib
import logging
from io import BytesIO

from pyhanko.pdf_utils.misc import PdfDecodeLimitError
from pyhanko.pdf_utils.reader import PdfFileReader
from pypdf import PdfReader

from plans.decision import Outcome
from plans.text import InputError
from reports.content.verdicts import HEADLINES
from reports.proof import ATTACHMENT_NAME, Proof
from reports.verification.checks import Check, failed, passed
from reports.verification.signature import Signer

LARGEST_PAGE = 2**20  # bytes of drawing instructions; a real page one has a twentieth of this

logging.getLogger("pypdf").setLevel(logging.CRITICAL)


def attached_proof(reader: PdfFileReader) -> bytes:
    """pyHanko stops unpacking at 256 MB."""
    try:
        name, description = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
        content = description.get_object()["/EF"]["/F"].data if name == ATTACHMENT_NAME else None
    except PdfDecodeLimitError as error:
        raise InputError("The attachment unpacks to more than any proof may hold.") from error
    except Exception:  # The parser raises all kinds of error on damaged bytes.
        content = None
    if content is None:
        raise InputError(f"A report has one readable attachment, {ATTACHMENT_NAME}; this has not.")
    return content


def check_named_signer(proof: Proof, signer: Signer | None) -> Check:
    try:
        named, heading = proof["signer"], proof["report"]
        found = (
            f"It is the proof of {heading['kind']:.20} report {heading['number']:.60}".strip() + "."
        )
        if named is None:
            return failed("proof", f"{found} That was made unsigned, and names no signer.")
        if signer is None:
            return failed("proof", f"{found} It names a signer, but no signature bears that out.")
        if (named["fingerprint"], set(named["chain"])) != (signer.fingerprint, signer.chain):
            return failed("proof", f"{found} It was made for another certificate than this one.")
    except (LookupError, TypeError, ValueError):
        return failed("proof", "The proof does not say which report it is, or who signs it.")
    return passed("proof", found)


def check_first_page(pdf: bytes, proof: Proof, content: bytes, conclusion: Outcome) -> Check:
    try:
        headline = HEADLINES[proof["report"]["language"]][conclusion]
        page = PdfReader(BytesIO(pdf)).pages[0]
        drawing = page.get_contents()
        is_modest = drawing is not None and len(drawing.get_data()) <= LARGEST_PAGE
        text = page.extract_text() if is_modest else ""
    except Exception:  # As above.
        return failed("page", "Page one cannot be read.")
    text = _unspaced(text)
    if hashlib.sha256(content).hexdigest() not in text:
        return failed("page", "The pages were not made from the attached proof.")
    if _unspaced(headline) not in text:
        return failed("page", f"The inputs give “{headline}”, which page one does not say.")
    return passed("page", f"It says “{headline}”, and bears the digest of the proof.")


def _unspaced(text: str) -> str:
    return "".join(text.split())
