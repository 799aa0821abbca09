"""NUL, control characters and absurd values, in any address, query or form: never a 500."""

import json
from urllib.parse import parse_qsl, quote, urlsplit

import pytest
from lxml import html

from catalog.api.models import Token
from tests.support.routes import all_routes, body_of, undone

NUL = "a\0\x1b\n\ufffe"
OTHERS = [
    "\0",
    "9" * 30,
    "9" * 5000,
    "-1",
    "²",
    "",
    "%",
    "a" * 3000,
    "1e999",
    "../..",
    "0000-00-00",
]
VALUES = [NUL, *(pytest.param(v, marks=pytest.mark.soak, id=ascii(v[:12])) for v in OTHERS)]
# Those that no page's form or link shows.
USUAL = dict.fromkeys(["q", "page", "p", "id", "term", "cursor", "next", "format", "kind"], "")
PROTOCOLS = [
    ("/oai", {"verb": "GetRecord", "identifier": "oai:a.org:1", "metadataPrefix": "oai_dc"}),
    (
        "/oai",
        {"verb": "ListRecords", "metadataPrefix": "oai_dc", "set": "law", "from": "2020-01-01"},
    ),
    ("/oai", {"verb": "ListRecords", "resumptionToken": "a"}),
    ("/sru", {"query": "lei", "startRecord": "1", "maximumRecords": "1", "recordSchema": "dc"}),
    (
        "/admin/autocomplete/",
        {"app_label": "records", "model_name": "collection", "field_name": "editors", "term": "a"},
    ),
]


@pytest.fixture
def send(admin_client, admin_user):
    """Sends a request and undoes what it did. One that gets a 500 fails the test."""
    crashes = {}
    admin_client.raise_request_exception = False
    headers = {"Authorization": f"Bearer {Token(user=admin_user).issue()}"}

    def request(method, address, values=None, spoiled="", **more):
        with undone():
            response = getattr(admin_client, method)(address, values, headers=headers, **more)
            body_of(response)
        if response.status_code >= 500:
            cause = repr(response.exc_info and response.exc_info[1])[:150]
            crashes.setdefault(cause, []).append(f"{method} {address[:60]} {spoiled}")
        return response

    yield request
    if crashes:
        pytest.fail("\n".join(f"{cause}: {where[:6]}" for cause, where in crashes.items()))


def working_pages(world, send):
    """One address that answers for each view."""
    seen = set()
    for address, route in world.addresses.items():
        if (route.view, route.template) not in seen and address != "/admin/logout/":
            response = send("get", address)
            if response.status_code in (200, 400, 405):
                seen.add((route.view, route.template))
                is_page = "html" in response.get("Content-Type", "") and body_of(response)
                yield address, response, html.fromstring(body_of(response) if is_page else "<p>")


@pytest.mark.parametrize("value", VALUES)
def test_in_addresses(world, send, value):
    addresses = [a for route in all_routes() if route.names for a in route.addresses([value])]
    for address in {*addresses, f"/{quote(value)}", f"/static/{quote(value)}", "/records/%FF%C0"}:
        assert send("get", address).status_code != 200 or "\0" not in value or "urn" in address


@pytest.mark.parametrize("value", VALUES)
@pytest.mark.exhaustive
def test_in_queries(world, send, value):
    for address, _, page in working_pages(world, send):
        names = set(page.xpath("//form[not(@method='post')]//@name"))
        for link in map(urlsplit, page.xpath("//a/@href")):
            if link.path in ("", address):
                names.update(name for name, _ in parse_qsl(link.query))
        if address.startswith("/admin/"):
            names = names if world.addresses[address].model else names | USUAL.keys()
        else:
            names |= USUAL.keys()
        for name in sorted(names):
            send("get", address, {name: value}, name)
        send("get", address, {value: "1"} | dict.fromkeys(USUAL, value), "all")
    for address, usual in PROTOCOLS:
        for name in usual:
            for method in ("get", "post"):
                answer = send(method, address, usual | {name: value}, name)
                assert address != "/oai" or answer.status_code == 200


@pytest.mark.parametrize("value", VALUES)
@pytest.mark.exhaustive
def test_in_forms_and_json(world, send, value):
    for address, response, page in working_pages(world, send):
        if address.startswith("/api/"):
            shown = json.loads(body_of(response)) if "json" in response["Content-Type"] else {}
            names = [*shown, "text", "context"] if world.addresses[address].names else ["text"]
            for name in names:
                method = "patch" if world.addresses[address].names else "post"
                send(method, address, {name: value}, name, content_type="application/json")
        for form in page.xpath("//form[@method='post'][not(@id='logout-form')]"):
            target = form.action if (form.action or "").startswith("/") else address
            usual = {n: v for n, v in form.form_values() if "__prefix__" not in n}
            names = {n for n in form.xpath(".//@name") if "__prefix__" not in n}
            if actions := form.xpath(".//select[@name='action']/option/@value"):
                usual |= {"action": actions[-1], "_selected_action": "1"}
            # One at a time is thorough; CI spoils the visible fields together, to be quick.
            hidden = {*form.xpath(".//input[@type='hidden']/@name"), "_selected_action"} & names
            groups = [{n} for n in sorted(names)] if value != NUL else [names - hidden, hidden]
            for group in groups:
                send("post", target, usual | dict.fromkeys(group, value), min(group, default=""))
