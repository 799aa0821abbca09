from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from catalog.formats.problems import InputError
from catalog.formats.xml import DECLARATION, element
from catalog.records.addresses import absolute
from catalog.search.results import select
from resolver.sru import arguments, diagnostics, explaining, records

_NAMESPACE = "http://www.loc.gov/zing/srw/"
_DIAGNOSTICS = "http://www.loc.gov/zing/srw/diagnostic/"
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def sru(request: HttpRequest) -> HttpResponse:
    """Answer an SRU request. The status is always 200: a fault is a diagnostic in the answer."""
    operation, version = "searchRetrieve", arguments.VERSIONS[0]
    try:
        parameters = arguments.parameters_of(request)
        if parameters.get("version") in arguments.VERSIONS:
            version = parameters["version"]
        operation = arguments.operation_of(parameters)
        arguments.check_common(parameters)
        if operation == "explain":
            record = explaining.explain_record(absolute(request, request.path), version)
            body = _record(explaining.SCHEMA, "xml", record)
        else:
            body = _results(parameters, version)
    except InputError as failure:
        body = ("" if operation == "explain" else _count(0)) + _diagnostics(failure)
    root = f"srw:{operation}Response"
    text = f'<{root} xmlns:srw="{_NAMESPACE}">{element("srw:version", version)}{body}</{root}>'
    if arguments.is_soap(request):
        text = f'<soap:Envelope xmlns:soap="{_SOAP}"><soap:Body>{text}</soap:Body></soap:Envelope>'
    return HttpResponse(DECLARATION + text, "text/xml; charset=utf-8")


def _results(parameters: dict[str, str], version: str) -> str:
    search = arguments.search_of(parameters)
    total, hits = select(search.expression, search.start - 1, search.size, search.sort)
    parts = [_count(total)]
    if hits:
        documents = enumerate(records.written([hit.record for hit in hits]), search.start)
        # The portal writes the packing in capitals.
        listed = "".join(_record(records.SCHEMA, "XML", text, n) for n, text in documents)
        parts.append(f"<srw:records>{listed}</srw:records>")
    if search.size and search.start + search.size <= total:
        parts.append(element("srw:nextRecordPosition", str(search.start + search.size)))
    echoed = {
        "version": version,
        "query": parameters["query"],
        "startRecord": search.start,
        "maximumRecords": search.size,
        "recordPacking": "xml",
        "recordSchema": parameters.get("recordschema", "dc"),
    }
    echo = "".join(element(f"srw:{name}", str(value)) for name, value in echoed.items())
    parts.append(f"<srw:echoedSearchRetrieveRequest>{echo}</srw:echoedSearchRetrieveRequest>")
    if search.size and search.start > max(total, 1):
        past_end = InputError("sru-position", "There are only {limit} results.", limit=total)
        parts.append(_diagnostics(past_end))
    return "".join(parts)


def _count(total: int) -> str:
    return element("srw:numberOfRecords", str(total))


def _record(schema: str, packing: str, document: str, position: int = 0) -> str:
    return (
        f"<srw:record>{element('srw:recordPacking', packing)}{element('srw:recordSchema', schema)}"
        f"<srw:recordData>{document}</srw:recordData>"
        f"{element('srw:recordPosition', str(position)) if position else ''}</srw:record>"
    )


def _diagnostics(failure: InputError) -> str:
    values = {
        "uri": diagnostics.uri_of(failure),
        "details": diagnostics.details_of(failure),
        "message": failure.problem.message,
    }
    inner = "".join(element(f"diag:{name}", value) for name, value in values.items() if value)
    return (
        f'<srw:diagnostics><diag:diagnostic xmlns:diag="{_DIAGNOSTICS}">{inner}</diag:diagnostic>'
        "</srw:diagnostics>"
    )
