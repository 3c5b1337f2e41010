"""The product's settings for a process that a test starts, but for the slow password hash."""

import os

from reltest_site.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if "TESTS_EMAIL_TIMEOUT" in os.environ:
    EMAIL_TIMEOUT = int(os.environ["TESTS_EMAIL_TIMEOUT"])
