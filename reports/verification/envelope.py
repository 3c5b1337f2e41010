"""The bytes that hold a signature are the only ones it cannot sign: check them by their form."""

from asn1crypto import algos, cms
from pyhanko.sign.validation import EmbeddedPdfSignature


def is_pristine(signature: EmbeddedPdfSignature, pdf: bytes) -> bool:
    """Whether the envelope is exactly what signing writes, with nothing hidden in its padding."""
    _, start, end, _ = signature.byte_range
    expected = b"<" + _rebuilt(signature).dump().hex().upper().encode()
    return pdf[start:end] == expected.ljust(end - start - 1, b"0") + b">"


def _rebuilt(signature: EmbeddedPdfSignature) -> cms.ContentInfo:
    """Put the parts that are checked elsewhere into a fresh envelope."""
    found, certificate = signature.signer_info, signature.signer_cert
    digest = algos.DigestAlgorithm({"algorithm": signature.md_algorithm})
    signer = {
        "version": "v1",
        "sid": cms.IssuerAndSerialNumber(
            {"issuer": certificate.issuer, "serial_number": certificate.serial_number}
        ),
        "digest_algorithm": digest,
        "signed_attrs": found["signed_attrs"],
        "signature_algorithm": {"algorithm": found["signature_algorithm"]["algorithm"].native},
        "signature": found["signature"].native,
    }
    stamps = [
        {"type": "signature_time_stamp_token", "values": [attribute["values"][0]]}
        for attribute in found["unsigned_attrs"] or ()
        if attribute["type"].native == "signature_time_stamp_token"
    ]
    if stamps:
        signer["unsigned_attrs"] = stamps
    content = {
        "version": "v1",
        "digest_algorithms": [digest],
        "encap_content_info": {"content_type": "data"},
        "certificates": [certificate, *signature.other_embedded_certs],
        "signer_infos": [signer],
    }
    return cms.ContentInfo({"content_type": "signed_data", "content": content})
