"""What each setting in the environment does. The values are made up, and nothing connects."""

import json
import os
import runpy
from importlib.util import find_spec
from unittest import mock

from reltest_site.home import home_folder
from reports.keys import Keyring

# variable=value: the Django settings, and the fields of the key ring, that it must reach
EFFECTS = {
    "": ("RELTEST_URL", "RELTEST_THREADS", "DEBUG", "RELTEST_SENDS_MAIL", "DEFAULT_FROM_EMAIL"),
    "RELTEST_HOME=HOME/other": ("DATABASES.default.NAME", "keys.folder"),
    "DATABASE_URL=postgres://user:made-up@db.example:5433/name": tuple(
        f"DATABASES.default.{key}" for key in ("ENGINE", "USER", "PASSWORD", "HOST", "PORT", "NAME")
    ),
    "RELTEST_URL=https://reltest.example": (
        "CSRF_TRUSTED_ORIGINS",
        "SECURE_SSL_REDIRECT",
        "RELTEST_TRUSTED_PROXY",
        "DEFAULT_FROM_EMAIL",
    ),
    "RELTEST_TRUSTED_PROXY=192.0.2.1": ("RELTEST_TRUSTED_PROXY",),
    "RELTEST_SECRET_KEY=made-up-made-up-made-up-made-up-": ("SECRET_KEY",),
    "EMAIL_URL=smtp+tls://user:made-up@mail.example:587": (
        "RELTEST_SENDS_MAIL",
        "EMAIL_HOST",
        "EMAIL_PORT",
        "EMAIL_USE_TLS",
    ),
    "RELTEST_MAIL_FROM=tests@example.org": ("DEFAULT_FROM_EMAIL",),
    "RELTEST_SIGNING_PKCS12=own.p12": ("keys.pkcs12_file",),
    "RELTEST_SIGNING_PASSWORD=made-up": ("keys.pkcs12_password",),
    "RELTEST_TIMESTAMP_URL=https://time.example": ("keys.timestamp_url",),
    "RELTEST_THREADS=200": ("RELTEST_THREADS",),
    "RELTEST_LOG_LEVEL=warning": ("LOGGING.loggers.reltest.level",),
    "RELTEST_DEBUG=1": ("DEBUG",),
}


def describe(home):
    home = str(home.resolve())
    effects = {}
    for assignment, paths in EFFECTS.items():
        name, _, value = assignment.partition("=")
        variables = {"RELTEST_HOME": home} | ({name: value.replace("HOME", home)} if name else {})
        with mock.patch.dict(os.environ, variables, clear=True):
            settings = runpy.run_path(find_spec("reltest_site.settings").origin)
            settings["keys"] = vars(Keyring.of_installation(home_folder()))
        effects[assignment] = {path: _at(settings, path) for path in paths}
    return json.loads(json.dumps(effects, default=str).replace(home, "HOME"))


def _at(settings, path):
    for key in path.split("."):
        settings = settings[key]
    return settings
