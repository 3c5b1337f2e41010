"""Finding the proof in a PDF, and tying it to the signature and to page one."""

import hashlib
import logging
from io import BytesIO

from pyhanko.pdf_utils.misc import PdfDecodeLimitError
from pyhanko.pdf_utils.reader import PdfFileReader
from pypdf import PdfReader

from plans.decision import Outcome
from plans.text import InputError
from plans.text import gettext as _
from reports.proof import ATTACHMENT_NAME, Proof
from reports.verification.checks import Check, failed, passed
from reports.verification.headlines import headlines_for
from reports.verification.signature import Signer

MAX_PAGE_BYTES = 2**20  # bytes of drawing instructions; a real page one has a twentieth of this

logging.getLogger("pypdf").setLevel(logging.CRITICAL)


def attached_proof(reader: PdfFileReader) -> bytes:
    """pyHanko stops unpacking at 256 MB."""
    try:
        name, description = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
        content = description.get_object()["/EF"]["/F"].data if name == ATTACHMENT_NAME else None
    except PdfDecodeLimitError as error:
        raise InputError(_("The attachment unpacks to more than any proof may hold.")) from error
    except Exception:  # The parser raises all kinds of error on damaged bytes.
        content = None
    if content is None:
        message = _("A report has one readable attachment, %s; this has not.")
        raise InputError(message % ATTACHMENT_NAME)
    return content


def check_named_signer(proof: Proof, signer: Signer | None) -> Check:
    try:
        named, heading = proof["signer"], proof["report"]
        names = {"kind": f"{heading['kind']:.20}", "number": f"{heading['number']:.60}"}
        found = (_("It is the proof of %(kind)s report %(number)s") % names).strip() + "."
        if named is None:
            fault = _("That was made unsigned, and names no signer.")
            return failed("proof", f"{found} {fault}")
        if signer is None:
            fault = _("It names a signer, but no signature bears that out.")
            return failed("proof", f"{found} {fault}")
        if (named["fingerprint"], set(named["chain"])) != (signer.fingerprint, signer.chain):
            fault = _("It was made for another certificate than this one.")
            return failed("proof", f"{found} {fault}")
    except (LookupError, TypeError, ValueError):
        return failed("proof", _("The proof does not say which report it is, or who signs it."))
    return passed("proof", found)


def check_first_page(pdf: bytes, proof: Proof, content: bytes, conclusion: Outcome) -> Check:
    try:
        headlines = headlines_for(proof["report"]["language"], conclusion)
        page = PdfReader(BytesIO(pdf)).pages[0]
        drawing = page.get_contents()
        is_modest = drawing is not None and len(drawing.get_data()) <= MAX_PAGE_BYTES
        text = page.extract_text() if is_modest else ""
    except Exception:  # As above.
        return failed("page", _("Page one cannot be read."))
    text = _unspaced(text)
    if hashlib.sha256(content).hexdigest() not in text:
        return failed("page", _("The pages were not made from the attached proof."))
    for headline in headlines:
        if _unspaced(headline) in text:
            return passed("page", _("It says “%s”, and bears the digest of the proof.") % headline)
    return failed("page", _("The inputs give “%s”, which page one does not say.") % headlines[0])


def _unspaced(text: str) -> str:
    return "".join(text.split())
