"""The slow imports that forked processes share. None may read Django's settings."""

import gc
import warnings
from contextlib import suppress
from importlib import import_module

from django.conf import settings

LIBRARIES = (
    "analysis",
    "cryptography.x509",
    "django.contrib.admindocs.views",
    "django.contrib.postgres.fields",
    "django.core.management",
    "django.db.migrations.executor",
    "django.test",
    "django.views.generic",
    "environ",
    "importing",
    "matplotlib.figure",
    "pyhanko.sign.validation",
    "pypdf",
    "rest_framework.compat",
    "scipy.optimize",
    "scipy.special",
    "waitress.server",
    "weasyprint",
    "xlsxwriter",
)

with warnings.catch_warnings(action="ignore"):
    for name in LIBRARIES:
        with suppress(OSError):  # Pango may be missing, which the command itself must say.
            import_module(name)
assert not settings.configured
gc.freeze()  # Or each fork would copy all of this memory as it collects its garbage.
