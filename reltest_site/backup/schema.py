"""The tables as they were after a given set of migrations, which may be an earlier version's."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

MigrationKey = tuple[str, str]

# Sign-ins and failed attempts are short-lived; Django fills the other two apps' tables itself.
APPS_LEFT_OUT = {"sessions", "axes", "contenttypes", "auth"}


def graph_nodes(applied: Collection[MigrationKey]) -> list[MigrationKey]:
    """Today's names for those migrations: a library may since have squashed some into one."""
    return [
        key
        for key, migration in MigrationLoader(None).graph.nodes.items()
        if set(getattr(migration, "replaces", ()) or [key]) <= set(applied)
    ]


def models_after(applied: Collection[MigrationKey]) -> list[type[Model]]:
    state = MigrationLoader(None).graph.make_state(graph_nodes(applied))
    models = state.apps.get_models(include_auto_created=True)
    return [model for model in models if model._meta.managed and not model._meta.proxy]


def carried(models: list[type[Model]]) -> dict[str, type[Model]]:
    """Those that a backup holds, by label."""
    labelled = {m._meta.label_lower: m for m in models if m._meta.app_label not in APPS_LEFT_OUT}
    return dict(sorted(labelled.items()))


def quoted_table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)
