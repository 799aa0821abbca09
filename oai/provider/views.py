from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.cache import patch_vary_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from catalog.formats import oai_responses, xml
from catalog.records.addresses import absolute
from catalog.records.models import Site
from catalog.records.write.clock import safe_moment
from oai.provider import html_page, identify, items, list_errors, lists, sets
from oai.provider.arguments import ProtocolError, Request, read_arguments
from oai.provider.compression import choose_coding, compress

ANSWERS: dict[str, Callable[[Request], str | list[bytes]]] = {
    "Identify": identify.identify,
    "ListMetadataFormats": items.list_formats,
    "ListSets": sets.list_sets,
    "GetRecord": items.get_record,
    "ListIdentifiers": lists.list_page,
    "ListRecords": lists.list_page,
    "ListErrors": list_errors.list_errors,
}


def respond(query: QueryDict, base_url: str) -> bytes:
    """Answer one OAI-PMH request with a whole XML document."""
    # Before any record is read, so that nothing this response misses is stamped earlier.
    moment, last_sequence = safe_moment()
    echoed: dict[str, object] = {}
    try:
        kit = query.get("verb") == "ListErrors" and Site.load().lists_errors
        verb, arguments = read_arguments(query, kit)
        echoed = {"verb": verb, **arguments}
        answer = ANSWERS[verb](Request(verb, arguments, base_url, moment, last_sequence))
        inner = [answer.encode()] if isinstance(answer, str) else answer
        parts = [f"<{verb}>".encode(), *inner, f"</{verb}>".encode()]
    except ProtocolError as failure:
        faults = (xml.element("error", text, {"code": failure.code}) for text in failure.messages)
        parts = [fault.encode() for fault in faults]
    opening = (
        f"{xml.DECLARATION}{oai_responses.OPENING}"
        f"<responseDate>{oai_responses.datestamp(moment)}</responseDate>"
        f"{xml.element('request', base_url, echoed)}"
    )
    return b"".join([opening.encode(), *parts, f"</{oai_responses.ROOT}>\n".encode()])


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
def endpoint(request: HttpRequest) -> HttpResponse:
    query = (request.POST or request.GET) if request.method == "POST" else request.GET
    if not query and request.path == "/oai/" and request.method == "GET":
        # As the Kit does.
        return redirect("/oai/oai2.do?verb=Identify")
    base_url = absolute(request, request.path)
    if html_page.is_browser(request) and query.get("verb") != "ListErrors":
        response = html_page.page(request, respond(query or QueryDict("verb=Identify"), base_url))
    else:
        response = HttpResponse(respond(query, base_url), "text/xml; charset=UTF-8")
    if coding := choose_coding(request.headers.get("Accept-Encoding", "")):
        response.content = compress(response.content, coding)
        response["Content-Encoding"] = coding
    patch_vary_headers(response, ["Accept", "Accept-Encoding", "Upgrade-Insecure-Requests"])
    return response


@require_safe
def ping(request: HttpRequest) -> HttpResponse:
    """Answer `pong`, which monitors of a Kit expect."""
    return HttpResponse("pong", "text/plain")
