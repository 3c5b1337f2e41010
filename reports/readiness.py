"""Finding out at start, rather than at the first report, that signing is set up wrongly."""

from dataclasses import replace
from io import BytesIO

from reports.keys import Keyring, SigningKey, is_in_force
from reports.own_key import USABLE_KINDS, refusal


def usable_key(keyring: Keyring) -> SigningKey | None:
    """The current key, unless it has yet to be generated. Writes nothing.

    An organisation's own signs a blank page, for the faults that reading its file cannot show.
    """
    key = keyring.existing_key()
    if keyring.pkcs12_file and key and is_in_force(key) and not _signs_verifiably(key):
        fault = f"a trial signature with this key does not verify. {USABLE_KINDS}"
        raise refusal(keyring.pkcs12_file, fault)
    return key


def _signs_verifiably(key: SigningKey) -> bool:
    # Imported here, so that an installation with a generated key starts without them.
    from pyhanko.pdf_utils.reader import PdfFileReader
    from pypdf import PdfWriter

    from reports.signing import sign
    from reports.verification.signature import check_signature

    blank, writer = BytesIO(), PdfWriter()
    writer.add_blank_page(100, 100)
    writer.write(blank)
    try:
        pdf = sign(blank.getvalue(), replace(key, timestamp_url=""), "Trial")
    except Exception:  # The libraries raise all kinds of error on a certificate they cannot read.
        return False
    checks, _signer = check_signature(PdfFileReader(BytesIO(pdf)), pdf, [key.certificate])
    return all(check.passed for check in checks)
