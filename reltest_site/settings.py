"""Settings. All that an operator may change comes from the environment: see docs/operations.md."""

from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
import font_source_sans_pro

from accounts.oidc.provider import provider_from
from importing.limits import MAX_FILES
from reltest_site import environment
from reltest_site.home import home_folder
from reltest_site.service_urls import mail_settings

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE = Path(__file__).resolve().parent
RELTEST_HOME = home_folder()
# The address that people use; it goes into mail and decides the allowed host and TLS.
RELTEST_URL = environment.public_url()
RELTEST_THREADS = environment.thread_count()

SECRET_KEY = environment.secret_key(RELTEST_HOME)
DEBUG = env.bool("RELTEST_DEBUG", False)
ALLOWED_HOSTS = [urlsplit(RELTEST_URL).hostname, "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [RELTEST_URL]

_tls = RELTEST_URL.startswith("https:")
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _tls
SECURE_SSL_HOST = urlsplit(RELTEST_URL).netloc
SECURE_HSTS_SECONDS = 365 * 86400 if _tls else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _tls
# The addresses and networks whose X-Forwarded-Proto and X-Forwarded-For the server believes.
RELTEST_TRUSTED_PROXY = environment.trusted_proxy(behind_tls=_tls)
DATA_UPLOAD_MAX_NUMBER_FILES = MAX_FILES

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
    "axes",
    "django_tasks_db",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "reltest_site.health.health_route",
    "reltest_site.serving.proxy.https_only",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "reltest_site.logs.request_log",
    "accounts.middleware.private_responses",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "accounts.languages.readers_language",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "accounts.enrolment.SecondFactorRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "reltest_site.middleware.content_security_policy",
    "axes.middleware.AxesMiddleware",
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
                "accounts.context.identity_provider",
                "reltest_site.manual.help.help_link",
            ],
        },
    }
]

DATABASES = {"default": environment.database(RELTEST_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# A campaign takes about ten entries, and Django's own limit of 300 would hold too few of them.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    }
}

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "home"
FORM_RENDERER = "accounts.forms.rendering.Renderer"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
_validators = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_validators}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_validators}.CommonPasswordValidator"},
    {"NAME": f"{_validators}.NumericPasswordValidator"},
    {
        "NAME": f"{_validators}.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["email", "name"]},
    },
]
PASSWORD_RESET_TIMEOUT = 4 * 3600
RELTEST_OIDC = provider_from(env.ENVIRON)
RELTEST_SECOND_FACTOR = environment.second_factor_policy()

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_SENSITIVE_PARAMETERS = ["username", "csrfmiddlewaretoken", "next"]  # `next` can be a link.
AXES_USERNAME_CALLABLE = "accounts.lockout.attempted_email"
AXES_CLIENT_IP_CALLABLE = "accounts.lockout.client_address"
AXES_LOCKOUT_CALLABLE = "accounts.lockout.lockout_page"

RELTEST_SENDS_MAIL = bool(env.str("EMAIL_URL", ""))
if RELTEST_SENDS_MAIL:
    vars().update(mail_settings(env.str("EMAIL_URL")))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("RELTEST_MAIL_FROM", "") or f"reltest@{urlsplit(RELTEST_URL).hostname}"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "campaigns.api.base.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["campaigns.api.base.parsing.StrictJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "campaigns.api.base.parsing.AlwaysJSON",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "campaigns.api.base.schema.EndpointSchema",
    "EXCEPTION_HANDLER": "campaigns.api.base.errors.error_response",
    "LIST_SERIALIZER_ERRORS_AS_DICT": True,
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "reltest",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    # Choices stay where they are used: many are called "kind" or "state", and would clash.
    "POSTPROCESSING_HOOKS": [],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("fr", "Français")]
LOCALE_PATHS = [PACKAGE / "locale"]
FORMAT_MODULE_PATH = "reltest_site.formats"
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE / "static", ("fonts", font_source_sans_pro.font_directory)]
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"secrets": {"()": "reltest_site.logs.HideSecrets"}},
    "formatters": {
        "line": {
            "class": "reltest_site.logs.UtcFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
            "datefmt": "%Y-%m-%dT%H:%M:%SZ",
        }
    },
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "line", "filters": ["secrets"]}
    },
    "root": {"handlers": ["stderr"], "level": "ERROR"},
    "loggers": {
        "reltest": {"level": environment.log_level()},
        "django_tasks": {"level": environment.log_level()},
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},  # The request log has the rest.
        "axes": {"level": "ERROR"},  # It would log what was typed as a name: at times a password.
        "waitress": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
