"""The product's settings, kept away from the developer's own installation."""

import atexit
import os
import shutil
import tempfile

from reltest_site.cli import prepare_environment

prepare_environment()  # Before NumPy is loaded, or its threads crowd out the other test workers.
os.environ["RELTEST_HOME"] = tempfile.mkdtemp(prefix="reltest-tests-")
atexit.register(shutil.rmtree, os.environ["RELTEST_HOME"], ignore_errors=True)

from tests.process_settings import *  # noqa: E402, F403
from tests.process_settings import DATABASES, RELTEST_HOME  # noqa: E402

WHITENOISE_AUTOREFRESH = True  # Or each test's client lists all the static files first.
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that a live server's threads each get their own connection.
    DATABASES["default"]["TEST"] = {"NAME": str(RELTEST_HOME / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
