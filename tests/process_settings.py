"""The product's settings for a process that a test starts, but for the slow password hash."""

from reltest_site.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
