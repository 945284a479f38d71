"""Settings. A library changes them through the environment: see docs/administration/running.md."""

import os
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF

from catalog import limits
from indexer.config import data_folder, database, mail, paths, proxy

# Lets annotations such as ModelAdmin[Term] be evaluated at run time.
django_stubs_ext.monkeypatch()

env = environ.Env()

BASE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = data_folder.create_data_folder(paths.locate_data_folder())

LIBRARY_NAME = env.str("DUALDEX_NAME", "Dualdex")
PUBLIC_CATALOGUE = env.bool("DUALDEX_PUBLIC", False)

SECRET_KEY = data_folder.load_secret_key(DATA_DIR)
DEBUG = env.bool("DUALDEX_DEBUG", False)
_SITE_NAMES = [name.strip() for name in env.list("DUALDEX_HOSTS", default=[])]
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *_SITE_NAMES]
# Behind a proxy, forms come from an https page although the server itself speaks http.
CSRF_TRUSTED_ORIGINS = [f"https://{name}" for name in _SITE_NAMES]

PROXY_NETWORKS = proxy.read_proxy_networks()
SIGN_ON_HEADER = proxy.read_sign_on_header()
if PROXY_NETWORKS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "indexer",
    "sdi",
    "catalog.reports",
    "catalog.suggest",
    "catalog.search",
    "catalog.documents",
    "catalog.thesaurus",
    "catalog.jobs",
    "catalog.accounts",
    "indexer.admin.apps.CurationConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "csp",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "django_tasks",
    "django_tasks_db",
]

MIDDLEWARE = [
    "indexer.server.middleware.ProxyMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "indexer.server.middleware.RequestGuardMiddleware",
    "catalog.accounts.single_sign_on.SingleSignOnMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "indexer.views.first_run.FirstRunMiddleware",
    "catalog.accounts.tokens.middleware.TokenMiddleware",
    "catalog.accounts.access.AccessMiddleware",
    "catalog.thesaurus.languages.choices.TermLanguageMiddleware",
    "axes.middleware.AxesMiddleware",
]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
        "object-src": [NONE],
    }
}

ROOT_URLCONF = "indexer.urls"
WSGI_APPLICATION = "indexer.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "indexer.context_processors.navigation",
            ],
        },
    },
]

DATABASES = {"default": database.read_database_settings(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

# How often the worker makes notices and sends digests. Never, if 0.
SCHEDULE_SECONDS = mail.read_whole_number("DUALDEX_SCHEDULE_SECONDS", 60, most=86_400)

SITE_URL = mail.read_site_url(_SITE_NAMES)
if SITE_URL:
    ALLOWED_HOSTS.append(urlsplit(SITE_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS.append(urljoin(SITE_URL, "/").rstrip("/"))
EMAIL_HOST, EMAIL_PORT, _MAIL_SECURITY = mail.read_mail_server()
# With no server set, nothing may fall back on Django's default of localhost:25.
if EMAIL_HOST:
    EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
else:
    EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
EMAIL_USE_TLS = _MAIL_SECURITY == "starttls"
EMAIL_USE_SSL = _MAIL_SECURITY == "tls"
# Not through `env`, which takes a value that begins with $ for the name of another variable.
EMAIL_HOST_PASSWORD = os.environ.get("DUALDEX_SMTP_PASSWORD", "")
EMAIL_HOST_USER = env.str("DUALDEX_SMTP_USER", "")
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = mail.read_sender(EMAIL_HOST_USER, SITE_URL)

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "home"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 30 * 24 * 3600  # Each kind of link has a shorter life of its own.

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_CALLABLE = "catalog.accounts.sign_in.get_attempted_username"
AXES_FAILURE_LIMIT = "catalog.accounts.sign_in.get_failure_limit"
AXES_LOCKOUT_CALLABLE = "catalog.accounts.sign_in.render_lockout_page"
AXES_COOLOFF_TIME = limits.SIGN_IN_PAUSE
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = True
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

LANGUAGE_CODE = "en-gb"
TIME_ZONE = env.str("DUALDEX_TIME_ZONE", "UTC")
USE_TZ = True

STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.ASSETS_DIR / "static"]
# Swagger UI, which ninja ships. As an installed app, ninja would be loaded by every command.
_NINJA = find_spec("ninja")
if _NINJA and _NINJA.origin:
    STATICFILES_DIRS.append(Path(_NINJA.origin).parent / "static")
# Served from where they are, so that no installation needs `collectstatic`.
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "files"

DATA_UPLOAD_MAX_NUMBER_FIELDS = limits.MOST_FORM_FIELDS
DATA_UPLOAD_MAX_NUMBER_FILES = limits.MOST_FILES_AT_ONCE
DATA_UPLOAD_MAX_MEMORY_SIZE = limits.LARGEST_FORM

DJANGO_TABLES2_TEMPLATE = "parts/table.html"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
