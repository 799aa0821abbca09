"""A request's parameters, however they were sent: in the address, as a form, or as SOAP."""

import re
from typing import NamedTuple

from django.http import HttpRequest, QueryDict

from catalog.formats import xml
from catalog.formats.cql import Modifier, SortKey, read_cql
from catalog.formats.problems import InputError
from catalog.search.expressions import Expression, Sort
from resolver.sru.compiling import compiled, order_of
from resolver.sru.indexes import index_named

# The portal's comes first.
VERSIONS = ("1.1", "1.2")
PAGE_SIZE = 20
LARGEST_PAGE = 5000
# The search engine keeps every result up to the one that is asked for.
DEEPEST_RECORD = 100_000


class Search(NamedTuple):
    expression: Expression
    sort: Sort
    start: int
    size: int


def is_soap(request: HttpRequest) -> bool:
    return request.method == "POST" and (request.content_type or "").endswith("xml")


def parameters_of(request: HttpRequest) -> dict[str, str]:
    """Return a request's non-empty parameters, by name in lower case."""
    if is_soap(request):
        sent = _from_soap(request.body)
    else:
        sent = request.GET.dict()
        if "\ufffd" in "".join(sent.values()):
            # Older programs encode accents as Latin-1.
            sent = QueryDict(request.META["QUERY_STRING"], encoding="latin-1").dict()
        sent |= request.POST.dict()
    return {name.lower(): value.strip() for name, value in sent.items() if value.strip()}


def _from_soap(body: bytes) -> dict[str, str]:
    bodies = xml.children(xml.parse(body), "Body")
    for call in (node for each in bodies for node in each.iterchildren("{*}*")):
        sent = {xml.local_name(node): node.text or "" for node in call.iterchildren("{*}*")}
        return sent | {"operation": xml.local_name(call).removesuffix("Request")}
    raise InputError("sru-missing", "The parameter “{name}” is needed.", name="operation")


def operation_of(parameters: dict[str, str]) -> str:
    usual = "searchRetrieve" if "query" in parameters else "explain"
    operation = parameters.get("operation", usual)
    if operation not in ("searchRetrieve", "explain"):
        raise InputError(
            "sru-operation",
            "“{name}” is not offered. Use searchRetrieve or explain.",
            name=operation,
        )
    return operation


def check_common(parameters: dict[str, str]) -> None:
    if parameters.get("version", VERSIONS[0]) not in VERSIONS:
        raise InputError("sru-version", "Use version 1.1 or {limit}.", limit=VERSIONS[-1])
    if (packing := parameters.get("recordpacking", "xml")).lower() != "xml":
        raise InputError("sru-packing", "Records are packed as xml, not “{name}”.", name=packing)


def search_of(parameters: dict[str, str]) -> Search:
    if "query" not in parameters:
        raise InputError("sru-missing", "The parameter “{name}” is needed.", name="query")
    start = _number(parameters, "startRecord", usual=1, least=1)
    size = min(_number(parameters, "maximumRecords", usual=PAGE_SIZE, least=0), LARGEST_PAGE)
    if start > DEEPEST_RECORD:
        raise InputError(
            "sru-position",
            "Results stop at position {limit}. Narrow the query by date, or harvest with OAI-PMH.",
            limit=DEEPEST_RECORD,
        )
    query = read_cql(parameters["query"], lambda name: index_named(name) is not None)
    keys = query.sort or tuple(map(_sort_key, parameters.get("sortkeys", "").split()))
    return Search(compiled(query.root), order_of(keys), start, size)


def _number(parameters: dict[str, str], name: str, usual: int, least: int) -> int:
    text = parameters.get(name.lower(), str(usual))
    if not re.fullmatch(r"[0-9]{1,30}", text) or int(text) < least:
        raise InputError(
            "sru-value", "{name} must be a whole number from {least}.", name=name, least=least
        )
    return int(text)


def _sort_key(text: str) -> SortKey:
    """Parse a sort key of version 1.1: `path,schema,ascending`."""
    path, _schema, ascending, *_ = (*text.split(","), "", "")
    name, *modifiers = path.lstrip("/").split("/")
    is_descending = ascending.lower() in ("0", "false") or "sort.descending" in modifiers
    return SortKey(name, (Modifier("descending"),) if is_descending else ())
