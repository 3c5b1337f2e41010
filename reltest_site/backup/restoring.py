"""Restoring: in one transaction, build the tables as they were at the backup and fill them.

The caller then upgrades them like those of any older installation.
"""

from zipfile import ZipFile

from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

from campaigns.audit.bulk import refresh_statistics
from plans.text import InputError
from reltest_site.backup import archive as layout
from reltest_site.backup import schema
from reltest_site.backup.tables import load_table
from reltest_site.startup import require_known_migrations, unknown_migrations
from reports import certificates
from reports.keys import Keyring


def restore_backup(archive: ZipFile, keyring: Keyring) -> layout.Manifest:
    manifest = layout.read_manifest(archive)
    applied = {(app, name) for app, name in manifest["migrations"]}
    if unknown_migrations(applied):
        raise layout.from_later_version(manifest)
    models = schema.carried(schema.models_after(applied))
    if models.keys() != manifest["tables"].keys():
        raise InputError("the backup's tables are not those of its migrations.")
    # SQLite alters tables within a transaction only if its key checks were put off beforehand.
    with connection.constraint_checks_disabled(), transaction.atomic():
        _drop_empty_tables()
        _create_tables(schema.graph_nodes(applied))
        for label, model in models.items():
            load_table(archive, model, manifest["tables"][label])
        _settle(list(models.values()))
        _restore_keys(archive, keyring)
    return manifest


def _drop_empty_tables() -> None:
    recorder = MigrationRecorder(connection)
    applied = recorder.applied_migrations()
    if not applied:
        return
    require_known_migrations(applied)
    models = schema.models_after(applied)
    _require_empty(models)
    with connection.schema_editor() as editor:
        for model in models:
            editor.execute(editor.sql_delete_table % {"table": schema.quoted_table(model)})
    recorder.flush()


def _require_empty(models: list[type[Model]]) -> None:
    for label, model in schema.carried(models).items():
        if connection.vendor == "postgresql":
            # Or a running server could write between this look and the dropping.
            with connection.cursor() as cursor:
                cursor.execute(f"LOCK TABLE {schema.quoted_table(model)} IN SHARE MODE")
        if model._base_manager.exists():
            raise InputError(
                f"the database {connection.settings_dict['NAME']} already holds data ({label}). "
                "Restore into an empty one: set another RELTEST_HOME or DATABASE_URL."
            )


def _create_tables(nodes: list[schema.MigrationKey]) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    # Only the last of each line, since naming an earlier one would ask to go back to it.
    parents = {parent.key for node in nodes for parent in graph.node_map[node].parents}
    executor.migrate([node for node in nodes if node not in parents])
    if connection.vendor == "postgresql":
        # Migrations make some keys immediate, which would tie loading to an order of tables.
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def _settle(models: list[type[Model]]) -> None:
    """Check the references, let new ids follow the restored ones, and inform the query planner."""
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    refresh_statistics(models)


def _restore_keys(archive: ZipFile, keyring: Keyring) -> None:
    listed = archive.read(layout.CERTIFICATES)
    key = archive.read(layout.SIGNING_KEY) if layout.SIGNING_KEY in archive.namelist() else None
    keyring.restore(certificates.read_certificates(listed, "the backup") if listed else (), key)
