"""SRU's numbered errors (info:srw/diagnostic/1/)."""

from catalog.formats.problems import InputError

_NUMBERS = {
    "sru-operation": 4,
    "sru-version": 5,
    "sru-value": 6,
    "sru-missing": 7,
    "cql-syntax": 10,
    "cql-too-long": 12,
    "cql-parentheses": 13,
    "cql-too-deep": 13,
    "cql-quotes": 14,
    "cql-index": 16,
    "cql-relation": 19,
    "cql-relation-modifier": 20,
    "cql-empty-term": 27,
    "cql-mask": 28,
    "cql-year": 36,
    "cql-boolean": 37,
    "cql-too-many": 38,
    "cql-boolean-modifier": 46,
    "sru-position": 61,
    "sru-packing": 71,
    "sru-sort-keys": 84,
    "sru-sort": 88,
}
# For a SOAP body that is not XML.
_GENERAL = 1


def uri_of(failure: InputError) -> str:
    return f"info:srw/diagnostic/1/{_NUMBERS.get(failure.problem.code, _GENERAL)}"


def details_of(failure: InputError) -> str:
    """Return a diagnostic's details: the name at fault, or the limit that was passed."""
    values = failure.problem.values
    return values.get("name") or values.get("limit", "")
