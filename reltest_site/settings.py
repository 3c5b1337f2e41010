"""Settings. All that an operator may change comes from the environment: see docs/operations.md."""

from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ

from reltest_site.home import home_folder, stored_secret

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
RELTEST_HOME = home_folder()
# The address that people use; it goes into mail and decides the allowed host and TLS.
RELTEST_URL = env.str("RELTEST_URL", "http://127.0.0.1:8000").rstrip("/")

SECRET_KEY = env.str("RELTEST_SECRET_KEY", "") or stored_secret(RELTEST_HOME)
DEBUG = env.bool("RELTEST_DEBUG", False)
ALLOWED_HOSTS = [urlsplit(RELTEST_URL).hostname, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [RELTEST_URL]

INSTALLED_APPS = [
    "accounts",
    "campaigns",
    "reports",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_tasks_db",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "reltest_site.middleware.content_security_policy",
]
ROOT_URLCONF = "reltest_site.urls"

# A checkout keeps the templates at its top; the wheel carries them inside this package.
_templates = PACKAGE / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_templates if _templates.is_dir() else PACKAGE.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "campaigns.templatetags.figures"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

if env.str("DATABASE_URL", ""):
    DATABASES = {"default": env.db("DATABASE_URL")}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": RELTEST_HOME / "reltest.sqlite3",
        }
    }
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # Writers queue for the one write lock, for longer than the largest import holds it.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 300,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "home"
FORM_RENDERER = "accounts.forms.rendering.Renderer"

RELTEST_SENDS_MAIL = bool(env.str("EMAIL_URL", ""))
if RELTEST_SENDS_MAIL:
    vars().update(env.email("EMAIL_URL"))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("RELTEST_MAIL_FROM", f"reltest@{urlsplit(RELTEST_URL).hostname}")

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fr", "Français")]
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE / "static"]
WHITENOISE_USE_FINDERS = True
