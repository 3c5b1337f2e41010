"""`reltest restore FILE`."""

import argparse
from pathlib import Path

from reltest_site.backup.archive import SIGNING_KEY, checked_archive
from reltest_site.commands.backup import contents, summary
from reltest_site.commands.file_arguments import matching_file
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.home import home_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    add_json_flag(parser)


def run(options: argparse.Namespace) -> int:
    from reltest_site.startup import database_errors_explained, holding_schema, upgrade_tables

    options.file = matching_file(options.file)
    with checked_archive(options.file) as archive, holding_schema():
        from reltest_site.backup.restoring import restore_backup
        from reports.keys import Keyring

        with database_errors_explained("nothing was restored"):
            manifest = restore_backup(archive, Keyring.of_installation(home_folder()))
        upgrade_tables()
        has_key = SIGNING_KEY in archive.namelist()
    if options.json:
        print_json(summary(options.file, manifest, has_key))
        return 0
    print(f"Restored the backup of {manifest['taken_at']}: {contents(manifest)}.")
    if has_key:
        print("The signing key was restored too.")
    else:
        print("It held no signing key: new reports are signed with this installation's own.")
    print("Earlier reports still verify. `reltest audit verify` checks the audit trails.")
    return 0
