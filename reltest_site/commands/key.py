"""`reltest key`: show, export or rotate the key that signs reports."""

import argparse
import sys

from cryptography import x509

from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.home import home_folder
from reports.certificates import fingerprint, holder, in_groups, to_pem
from reports.keys import Keyring


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "action",
        nargs="?",
        default="show",
        choices=["show", "export", "rotate"],
        help="show the certificates (the default); export them all as PEM, for `verify --trust`; "
        "or rotate: sign with a new key from now on",
    )
    parser.add_argument("--name", help="with rotate: the name that the new certificate bears")
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    keyring = Keyring.of_installation(home_folder())
    key = keyring.rotate(options.name) if options.action == "rotate" else keyring.signing_key()
    earlier = [each for each in keyring.certificates() if each != key.certificate]
    if options.json:
        print_json({"current": _facts(key.certificate), "earlier": list(map(_facts, earlier))})
    elif options.action == "export":
        sys.stdout.write("".join(to_pem(each).decode() for each in [key.certificate, *earlier]))
    else:
        print(f"Reports are signed with the key in {keyring.pkcs12_file or keyring.key_file}")
        _describe("Current certificate", key.certificate)
        for certificate in earlier:
            _describe("Earlier certificate, still trusted", certificate)
    return 0


def _facts(certificate: x509.Certificate) -> dict[str, str]:
    return {
        "name": holder(certificate),
        "fingerprint": fingerprint(certificate),
        "valid_from": certificate.not_valid_before_utc.isoformat(),
        "valid_to": certificate.not_valid_after_utc.isoformat(),
        "pem": to_pem(certificate).decode(),
    }


def _describe(heading: str, certificate: x509.Certificate) -> None:
    start, end = certificate.not_valid_before_utc, certificate.not_valid_after_utc
    print(f"\n{heading}: {holder(certificate)}")
    print(f"  valid    {start:%Y-%m-%d} to {end:%Y-%m-%d}")
    print(f"  SHA-256  {in_groups(fingerprint(certificate))}")
