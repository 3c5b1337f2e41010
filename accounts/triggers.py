"""A migration operation that makes a table append-only, on SQLite and on PostgreSQL.

SQLite drops a table's triggers when a migration rebuilds it, which must then apply this again.
"""

from django.apps.registry import Apps
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations import RunPython

REFUSAL = "the audit trail is append-only"


def append_only(table: str) -> RunPython:
    def install(_apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
        statements = _sqlite if editor.connection.vendor == "sqlite" else _postgresql
        for statement in statements(table):
            editor.execute(statement, params=None)

    return RunPython(install)


def _sqlite(table: str) -> list[str]:
    return [
        f"CREATE TRIGGER IF NOT EXISTS {table}_no_{verb} BEFORE {verb} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
        for verb in ("update", "delete")
    ]


def _postgresql(table: str) -> list[str]:
    return [
        "CREATE OR REPLACE FUNCTION refuse_audit_change() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{REFUSAL}'; END $$",
        f"CREATE OR REPLACE TRIGGER {table}_append_only "
        f"BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} EXECUTE FUNCTION refuse_audit_change()",
    ]
