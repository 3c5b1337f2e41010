"""`reltest key`: show, export or rotate the key that signs reports."""

import argparse

from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.home import home_folder
from reports.certificates import in_groups, summary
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
    if options.action == "rotate":
        keyring.rotate(options.name)
    current, *earlier = map(summary, keyring.current_and_earlier())
    if options.json:
        print_json({"current": current, "earlier": earlier})
    elif options.action == "export":
        print("".join(each["pem"] for each in [current, *earlier]), end="")
    else:
        print(f"Reports are signed with the key in {keyring.pkcs12_file or keyring.key_file}")
        _describe("Current certificate", current)
        for certificate in earlier:
            _describe("Earlier certificate, still trusted", certificate)
    return 0


def _describe(heading: str, certificate: dict[str, str]) -> None:
    print(f"\n{heading}: {certificate['name']}")
    print(f"  valid    {certificate['valid_from'][:10]} to {certificate['valid_to'][:10]}")
    print(f"  SHA-256  {in_groups(certificate['fingerprint'])}")
