"""The LexML Kit's folder layout: one record a file, named after its identifier."""

from urllib.parse import quote_plus, unquote_plus


def file_name(identifier: str) -> str:
    """Return a record's file name: its identifier, form-encoded the way Java does it."""
    return quote_plus(identifier, safe="*").replace("~", "%7E") + ".xml"


def identifier_in(name: str) -> str:
    """Return the identifier that a file is named after, or an empty string."""
    stem = unquote_plus(name.rpartition(".")[0] if name.lower().endswith(".xml") else name)
    return stem if ":" in stem else ""
