"""Django settings. Operators set environment variables; see docs/configuration.md."""

from pathlib import Path
from urllib.parse import urlsplit

from catalog import environment
from catalog.rest_settings import *  # noqa: F403

_PACKAGE = Path(__file__).parent
# A wheel carries `templates` and `static` inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates" / "pages").is_dir() else _PACKAGE.parent

ACERVO_HOME = environment.home()
ACERVO_BASE_URL = environment.base_url()
ACERVO_OAI_PAGE_SIZE = environment.positive_number("ACERVO_OAI_PAGE_SIZE", 500)
ACERVO_MAX_UPLOAD_MB = environment.positive_number("ACERVO_MAX_UPLOAD_MB", 1000)
ACERVO_FILE_CHECK_DAYS = environment.positive_number("ACERVO_FILE_CHECK_DAYS", 30)
ACERVO_LINK_CHECK_DAYS = environment.optional_number("ACERVO_LINK_CHECK_DAYS")
ACERVO_TRUSTED_PROXIES = environment.trusted_proxies()

DEBUG = environment.switch("ACERVO_DEBUG")
SECRET_KEY = environment.secret_key(ACERVO_HOME)
DATABASES = environment.databases(ACERVO_HOME)
DATABASE_ROUTERS = ["catalog.operations.replicas.Router"] if len(DATABASES) > 1 else []
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

_address = urlsplit(ACERVO_BASE_URL)
ALLOWED_HOSTS = environment.allowed_hosts(ACERVO_BASE_URL)
CSRF_TRUSTED_ORIGINS = [f"{_address.scheme}://{_address.netloc}"] if ACERVO_BASE_URL else []
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _address.scheme == "https"
SECURE_SSL_HOST = _address.netloc or None
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
# HSTS for subdomains, and preloading, bind sites other than this one: the proxy may add them.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    "catalog.records",
    "catalog.files",
    "catalog.publishers",
    "catalog.profiles",
    "catalog.relationships",
    "catalog.laws",
    "catalog.comics",
    "catalog.theses",
    "catalog.documents",
    "catalog.imports",
    "catalog.imports.kit",
    "catalog.search",
    "catalog.api",
    "catalog.operations",
    "oai",
    "resolver",
    "catalog.records.admin_site.CatalogAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_tasks",
    "django_tasks_db",
    "rest_framework",
    "drf_spectacular",
]

MIDDLEWARE = [
    "catalog.operations.proxies.ProxyMiddleware",
    "catalog.operations.logs.RequestLogMiddleware",
    "catalog.operations.content_policy.ContentPolicyMiddleware",
    "catalog.operations.health.HealthMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "corsheaders.middleware.CorsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "catalog.operations.request_limits.RequestLimitsMiddleware",
    "catalog.operations.refusals.RefusalMiddleware",
    "catalog.operations.replicas.ReplicaMiddleware",
]

ROOT_URLCONF = "catalog.urls"
WSGI_APPLICATION = "catalog.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "catalog.records.addresses.site_context",
            ]
        },
    }
]

STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
    "files": environment.file_store(ACERVO_HOME),
}
FILE_UPLOAD_TEMP_DIR = environment.spool(ACERVO_HOME)

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
# Served straight from the installed packages, so that there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("pt-br", "Português")]
LOCALE_PATHS = [_PACKAGE / "locale"]
TIME_ZONE = "UTC"
USE_TZ = True

AUTHENTICATION_BACKENDS = ["catalog.operations.sign_in.LimitedBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# A law with a few hundred Items or relationships is one form.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 10_000_000

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"safe": {"()": "catalog.operations.logs.SafeFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "safe"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        **{name: {"level": environment.log_level()} for name in ("catalog", "oai", "resolver")},
    },
}
