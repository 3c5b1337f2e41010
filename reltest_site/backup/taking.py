"""Taking a backup. It changes nothing, not even an out-of-date schema, and holds up no writer."""

import json
from importlib.metadata import version
from pathlib import Path
from zipfile import ZipFile

from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from accounts.snapshot import consistent_reading
from plans.text import InputError
from reltest_site.backup import archive as layout
from reltest_site.backup.schema import APPS_LEFT_OUT, carried, models_after
from reltest_site.backup.tables import write_table
from reltest_site.startup import require_known_migrations
from reports.certificates import to_bundle
from reports.keys import Keyring


def take_backup(path: Path, keyring: Keyring, *, with_signing_key: bool) -> layout.Manifest:
    if with_signing_key and keyring.pkcs12_file:
        raise InputError(
            f"reports are signed with {keyring.pkcs12_file}, which a backup never holds. "
            "Keep a copy of that file, and leave out --with-signing-key."
        )
    database = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite" and not Path(database).exists():
        raise _no_installation()
    with layout.new_archive(path) as archive:
        manifest = _write_tables(archive)
        archive.writestr(layout.MANIFEST, json.dumps(manifest, indent=1))
        if with_signing_key:
            keyring.signing_key()
            archive.write(keyring.key_file, layout.SIGNING_KEY)
        # After the tables, so that no report in them is newer than this list.
        archive.writestr(layout.CERTIFICATES, to_bundle(keyring.certificates()))
    return manifest


def _write_tables(archive: ZipFile) -> layout.Manifest:
    with consistent_reading():
        applied = MigrationRecorder(connection).applied_migrations()
        if not applied:
            raise _no_installation()
        require_known_migrations(applied)
        models = carried(models_after(applied))
        return layout.Manifest(
            format=layout.FORMAT,
            reltest=version("reltest"),
            taken_at=timezone.now().isoformat(timespec="seconds"),
            migrations=sorted(key for key in applied if key[0] not in APPS_LEFT_OUT),
            tables={label: write_table(archive, model) for label, model in models.items()},
        )


def _no_installation() -> InputError:
    return InputError(
        f"there is no installation in {connection.settings_dict['NAME']}. "
        "Check RELTEST_HOME and DATABASE_URL."
    )
