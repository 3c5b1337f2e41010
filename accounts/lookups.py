"""Look-ups that ignore the case of every letter: SQLite's LIKE does so for ASCII only."""

import re
from typing import Any

from django.db import models
from django.db.models import lookups


class _AnyCase(models.Lookup):
    pattern: str

    def as_sqlite(self, compiler: Any, connection: Any) -> Any:
        if not isinstance(self.rhs, str) or self.rhs.isascii():
            return self.as_sql(compiler, connection)
        expression = lookups.IRegex(self.lhs, self.pattern % re.escape(self.rhs))
        return expression.as_sql(compiler, connection)


class IExact(_AnyCase, lookups.IExact):
    pattern = r"\A%s\Z"


class IStartsWith(_AnyCase, lookups.IStartsWith):
    pattern = r"\A%s"


class IContains(_AnyCase, lookups.IContains):
    pattern = "%s"


def register_lookups() -> None:
    for field in (models.CharField, models.TextField):
        for lookup in (IExact, IStartsWith, IContains):
            field.register_lookup(lookup)
