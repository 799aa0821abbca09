"""Every URL is searched for closed files, as the public, another editor and the files' own.

The files are open at first, and are read, indexed and given thumbnails. So the walk shows that it
can find them, and that nothing made from them outlasts their closing.
"""

import itertools
import re
from collections import defaultdict
from urllib.parse import quote, urlencode

import pytest
from django.contrib.auth.models import User
from django.urls import Resolver404, resolve
from msgspec.structs import replace

from catalog.documents.content import Description
from catalog.files.attaching import change_attachments
from catalog.files.texts import extract_pending
from catalog.formats.dublin_core import Statement
from catalog.records.jobs import update_derived_data
from catalog.records.kinds import all_formats, all_kinds
from catalog.records.models import Collection, Door, Record
from catalog.records.submissions import Origin
from catalog.records.write import curation
from tests.security.test_permissions import another_editor, client_of
from tests.support.catalog import law, published
from tests.support.documents import pdf, picture
from tests.support.files import holding, stored
from tests.support.importing import load as load
from tests.support.routes import all_routes, body_of

pytestmark = [pytest.mark.any_database, pytest.mark.exhaustive]

# A page repeats what was asked of it, so the walk asks for one word and looks for its neighbour.
ASKED, SECRET = "jabuticabeira", "quixabeirinha"
TEXTS = ("restricted.pdf", "embargoed.pdf", "removed.pdf")
COVER = "cover.png"
# What a route's parameter is tried with, apart from records and files.
WORDS = {
    "app_label": ["laws"],
    "block": [0, 1],
    "code": ["en", "own"],
    "content_type_id": [1],
    "slug": ["capivara"],
    "suffix": ["bib", "ris", "json"],
    "url": ["nothing"],
    "_0": ["locality"],
}
# Of a law's split text.
WORDINGS = [{}, {"text": "original"}, {"date": "2021"}]
COMICS = ["título,editora,ano,idioma", "Capivara,Rio,1999,pt"]
THESES = ["título,autor,grau,ano", *(f'{t},"Lima, Ana",Mestrado,2004' for t in ("Marés", "Rios"))]


@pytest.fixture
def records(public_site, council, load, settings):
    """One of each kind, then a law to withdraw and a thesis to hide."""
    settings.ACERVO_API_RATE = settings.ACERVO_API_TOKEN_RATE = 10**9
    published(law(1), law(2))
    load(COMICS, "--kind", "comic")
    load(THESES, "--kind", "thesis")
    own = Collection.objects.get(slug="own")
    published(Description((Statement("title", "Ata"),)), kind="document", collection=own)
    of_kind = [list(Record.objects.filter(kind=k.name).order_by("pk")) for k in all_kinds()]
    files = [stored(name, pdf(f"Art. 1. {name} {ASKED} {SECRET}")) for name in TEXTS]
    files.append(stored(COVER, picture("PNG"), role="cover"))
    chosen = [each[0] for each in of_kind] + [record for each in of_kind for record in each[1:]]
    held = [holding(record, *files) for record in chosen]
    extract_pending()
    update_derived_data()
    return held


def close(records):
    *shown, withdrawn, hidden = records
    terms = {"embargoed.pdf": {"access": "embargoed", "embargo": "2099-01-01"}}

    def closed(files):
        kept = (file for file in files if file.name != "removed.pdf")
        return (replace(f, **terms.get(f.name, {"access": "restricted"})) for f in kept)

    for record in shown:
        assert change_attachments(record, closed, Origin(Door.ADMIN)).result == "updated"
    list(curation.withdraw([withdrawn], Origin(Door.ADMIN)))
    content = replace(hidden.data, visibility="hidden")
    published(content, kind="thesis", identifier=hidden.identifier, replaces=True)
    statuses = Record.objects.filter(pk__in=[withdrawn.pk, hidden.pk]).values_list("status")
    assert sorted(statuses) == [("deleted",), ("hidden",)]


def paths_of(route, records):
    """The route with every record and file that fits it. Fails for one that nothing fits."""
    own = [r for r in records if route.model is r.handler.model]
    ids = [r.pk for r in own or records[: 1 if route.is_admin else None]]
    files = [*TEXTS, COVER]
    values = WORDS | dict.fromkeys(("pk", "id", "object_id", "law_id"), ids)
    if "/relationships/" in route.template:
        values["id"] = [f"{pk}-0" for pk in ids]
    values["name"] = files if len(route.names) > 1 else [*ids, "law", "type"]
    values["text"] = [r.key for r in records if r.kind == "law"]
    unknown = set(route.names) - values.keys()
    assert not unknown, f"Say in WORDS what {unknown} of {route.template} takes."
    paths = []
    for chosen in itertools.product(*(values[name] for name in route.names)):
        path = route.template % dict(zip(route.names, chosen, strict=True))
        try:
            paths += [quote(path, safe="/:;,@")] * (resolve(path).func is route.view)
        except Resolver404:
            continue
    assert paths, f"No address of {route.template} is tried."
    return paths


def queries_for(path, route, records):
    if path.startswith("/api/v1/text"):
        return [{"urn": r.key} | more for r in records if r.kind == "law" for more in WORDINGS[:2]]
    if re.match(r"/oai\b", path):
        return [{"verb": "ListRecords", "metadataPrefix": prefix} for prefix in all_formats()]
    if path.lower().endswith("/sru"):
        return [{"operation": "searchRetrieve", "version": "1.1", "query": ASKED}]
    if route.is_admin:
        return [{"q": ASKED}]
    if route.names:
        return [{}, *({"file": name, "page": 1, "q": ASKED} for name in TEXTS), *WORDINGS[1:]][
            : None if re.fullmatch(r"/records/\d+|/(urn/)?urn:.*", path) else 1
        ]
    # The last two are completed or corrected by whatever suggests words.
    return [{}, {"q": ASKED}, {"q": SECRET[:7]}, {"q": f"{SECRET[:-1]}o"}]


def addresses(records):
    found = {}
    for route in all_routes():
        if route.template != "/admin/logout/":
            for path in paths_of(route, records):
                found |= {
                    f"{path}?{urlencode(q)}": route for q in queries_for(path, route, records)
                }
    return found


def revealed(client, tried):
    """By what was seen, the addresses that showed it. No other PDF or picture is in the catalog."""
    seen = defaultdict(set)
    for address in tried:
        answer = client.get(address)
        body = body_of(answer)
        assert answer.status_code < 500, address
        if body.startswith((b"%PDF", b"\x89PNG")) and "thumbnail" not in address:
            seen["bytes"].add(address)
        elif answer.headers.get("Content-Type", "").startswith("image/"):
            seen["thumbnail"].add(address)
        # Marks may divide the word.
        elif SECRET.encode() in re.sub(rb"</?(?:mark|b|strong|em)>", b"", body.lower()):
            seen["words"].add(address)
        elif b"/thumbnail" in body and not address.startswith("/api/schema"):
            seen["link to a thumbnail"].add(address)
        if address.endswith(f"={ASKED}") and matches(client, address, body):
            seen["match"].add(address)
    return seen


def matches(client, address, body):
    """Whether a search for the files' word gives other records or counts than one for no word."""

    def figures(page):
        page = re.sub(
            rb"<input[^>]*csrf[^>]*>|\d{4}-\d\d-\d\dT[\d:.+Z]+|urn:uuid:[\w-]+", b"", page
        )
        return re.findall(rb"\d+", page)

    if address.startswith("/admin/"):
        return b'id="result_list"' in body and b"field-heading" in body
    other = body_of(client.get(address.replace(ASKED, "x" * len(ASKED))))
    return figures(body) != figures(other)


def test_no_url_reveals_a_closed_file(records):
    owner = User.objects.create_user("owner", is_staff=True)
    owner.collections.set(Collection.objects.all())
    public, other, own = map(client_of, (None, another_editor(), owner))
    tried = addresses(records)

    def downloads(some, names):
        return {f"/records/{r.pk}/files/{name}?" for r in some for name in names}

    while_open = revealed(public, [a for a, route in tried.items() if not route.is_admin])
    assert while_open["bytes"] == downloads(records, [*TEXTS, COVER])
    assert downloads(records, [f"{COVER}/thumbnail"]) <= while_open["thumbnail"]
    assert while_open["words"] and while_open["link to a thumbnail"]
    assert {"/api/v1/text", f"/texts/{records[0].pk}.xml", f"/records/{records[0].pk}"} <= {
        address.partition("?")[0] for address in while_open["words"]
    }
    searches = {address.partition("?")[0] for address in while_open["match"]}
    assert {"/search", "/search.csv", "/search.atom", "/api/v1/search"} <= searches

    close(records)
    # Until the index catches up it may still count a record, and nothing more.
    revealing = set().union(*while_open.values())
    at_once = revealed(public, revealing)
    assert {what: where for what, where in at_once.items() if what != "match"} == {}
    update_derived_data()
    assert revealed(public, tried) == {}
    assert revealed(other, tried) == {}

    kept = downloads(records, [*TEXTS, COVER]) - downloads(records[:-2], ["removed.pdf"])
    assert revealed(own, revealing | {r.admin_url for r in records})["bytes"] == kept
