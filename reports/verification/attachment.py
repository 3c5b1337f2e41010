"""Finding the proof in a PDF, and tying it to the signature."""

from pyhanko.pdf_utils.misc import PdfDecodeLimitError
from pyhanko.pdf_utils.reader import PdfFileReader

from plans.text import InputError
from plans.text import gettext as _
from reports.proof import ATTACHMENT_NAME, Proof
from reports.verification.checks import Check, failed, passed
from reports.verification.signature import Signer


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
        message = _("A report has one readable attachment, %s. This file does not.")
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
            fault = _("It names a signer, but no signature confirms that.")
            return failed("proof", f"{found} {fault}")
        if (named["fingerprint"], set(named["chain"])) != (signer.fingerprint, signer.chain):
            fault = _("It was made for another certificate than this one.")
            return failed("proof", f"{found} {fault}")
    except (LookupError, TypeError, ValueError):
        return failed("proof", _("The proof does not say which report it is, or who signs it."))
    return passed("proof", found)
