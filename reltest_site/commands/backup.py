"""`reltest backup FILE`."""

import argparse
from pathlib import Path
from typing import Any

from reltest_site.backup.archive import Manifest
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.home import home_folder

COUNTED = {
    "campaigns": "campaigns.campaign",
    "reports": "reports.report",
    "users": "accounts.user",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--with-signing-key",
        action="store_true",
        help="include the private key: whoever holds the file can then sign in your name",
    )
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    from reltest_site.startup import database_errors_explained, start_django

    start_django()
    from reltest_site.backup.taking import take_backup
    from reports.keys import Keyring

    keyring = Keyring.of_installation(home_folder())
    with database_errors_explained("no backup was written"):
        manifest = take_backup(options.file, keyring, with_signing_key=options.with_signing_key)
    if options.json:
        print_json(summary(options.file, manifest, options.with_signing_key))
        return 0
    print(f"Wrote {options.file}: {contents(manifest)}.")
    if options.with_signing_key:
        print("It holds the PRIVATE signing key. Guard it as you guard the key.")
    else:
        print("It holds the certificates that verify reports, but NOT the private signing key.")
        if keyring.pkcs12_file:
            print(f"That is {keyring.pkcs12_file}. Keep a copy of it, and of its password.")
        else:
            print(f"That is {keyring.key_file}; see --with-signing-key.")
    return 0


def summary(file: Path, manifest: Manifest, has_key: bool) -> dict[str, Any]:
    facts = {"file": str(file), "taken_at": manifest["taken_at"], "signing_key": has_key}
    return facts | _counts(manifest)


def contents(manifest: Manifest) -> str:
    return ", ".join(f"{name} {count:,}" for name, count in _counts(manifest).items())


def _counts(manifest: Manifest) -> dict[str, int]:
    rows = {label: table["rows"] for label, table in manifest["tables"].items()}
    counts = {name: rows.get(label, 0) for name, label in COUNTED.items()}
    return counts | {"rows": sum(rows.values())}
