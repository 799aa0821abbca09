"""Settings of the REST interface; see docs/api.md."""

from typing import Any

from catalog.environment import positive_number

# Requests a minute, in each server process.
ACERVO_API_RATE = positive_number("ACERVO_API_RATE", 12_000)
ACERVO_API_TOKEN_RATE = positive_number("ACERVO_API_TOKEN_RATE", 60_000)

REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["catalog.api.authentication.TokenAuthentication"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "catalog.api.negotiation.AlwaysJson",
    "DEFAULT_PARSER_CLASSES": [
        "catalog.rest.parsing.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["catalog.api.throttling.Throttle"],
    "EXCEPTION_HANDLER": "catalog.api.answers.handle_exception",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Acervo",
    "DESCRIPTION": "Laws, comics and theses. Anyone may read; writes need a token.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    "SORT_OPERATION_PARAMETERS": False,
    "PREPROCESSING_HOOKS": ["catalog.api.openapi.select_v1_routes"],
    "POSTPROCESSING_HOOKS": ["catalog.api.openapi.add_errors"],
}

# Any site's pages may read. None may write, since the Authorization header is not allowed.
CORS_URLS_REGEX = r"^/(api/|sru|busca/SRU)"
CORS_ALLOW_ALL_ORIGINS = True
CORS_ALLOW_METHODS = ["GET", "HEAD", "OPTIONS"]
CORS_ALLOW_HEADERS = ["accept", "accept-language", "content-type", "if-none-match"]
CORS_EXPOSE_HEADERS = ["etag", "retry-after"]
