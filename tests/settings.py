"""The product's settings, kept away from the developer's own installation."""

import atexit
import os
import shutil
import tempfile

os.environ["RELTEST_HOME"] = tempfile.mkdtemp(prefix="reltest-tests-")
atexit.register(shutil.rmtree, os.environ["RELTEST_HOME"], ignore_errors=True)

from reltest_site.settings import *  # noqa: E402, F403
from reltest_site.settings import DATABASES, RELTEST_HOME  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, so that a live server's threads each get their own connection.
    DATABASES["default"]["TEST"] = {"NAME": str(RELTEST_HOME / "test.sqlite3")}
