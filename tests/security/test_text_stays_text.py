"""Markup, formulas, control characters and `javascript:` in every text field, in every output."""

import csv
import io
import json
import re
import zipfile
from contextlib import suppress
from urllib.parse import urlsplit

import msgspec
import pytest
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import models
from lxml import etree, html

from catalog.documents.fields import ELEMENTS
from catalog.formats.problems import InputError
from catalog.imports.exporting import Export, format_names
from catalog.imports.models import Upload
from catalog.records.jobs import update_derived_data
from catalog.records.kinds import all_formats
from catalog.records.models import Door, Record, Rejection
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import dry_run, publish_one
from tests.support.oai import pages
from tests.support.routes import all_addresses, body_of

MARKUP = "\"' onpwn=1 --></script></title></textarea>]]><x-pwn>&x;\x1b\x08\ufffe\r\nX-Pwn: 1"
SCRIPT_ADDRESS = "javascript:alert('isca')//https://example.org/"
QUERIES = ["", "?q=isca"]


def leaves(value, path=()):
    """Paths to each text, and to the first place of each empty list."""
    if isinstance(value, dict):
        for name, each in value.items():
            yield from leaves(each, (*path, name))
    elif isinstance(value, list):
        for at, each in enumerate(value[:4] or [""]):
            yield from leaves(each, (*path, at))
    # A Dublin Core element's name is no one's text: readers keep only the fifteen.
    elif isinstance(value, str | None) and value not in ELEMENTS:
        yield path


def plain(value):
    """With the fields that are at their defaults too."""
    if isinstance(value, msgspec.Struct):
        fields = msgspec.structs.asdict(value).items()
        return {name: plain(each) for name, each in fields if each is not msgspec.UNSET}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    return msgspec.to_builtins(value)


def with_text(content, path, text):
    values = place = plain(content)
    with suppress(msgspec.ValidationError, LookupError):
        for step in path[:-1]:
            place = place[step]
        if isinstance(place, list):
            place[path[-1] : path[-1] + 1] = [text]
        else:
            place[path[-1]] = text
        return msgspec.convert(values, type(content))
    return content


def spoil_record(record, text):
    """Publishes the text in every field that takes it; the rest goes to the rejection queue."""

    def submission(content):
        return Submission(record.kind, content, identifier=record.identifier, replaces=True)

    def origin():
        return Origin(Door.FILE, note=text, mirror=True, extend_profile=True)

    accepted = refused = record.data
    for path in leaves(plain(record.data)):
        refused = with_text(refused, path, text)
        for attempt in (text, f"https://example.org/{text}"):
            trial = with_text(accepted, path, attempt)
            if dry_run(submission(trial), origin()).result != "rejected":
                accepted = trial
                break
    assert publish_one(submission(accepted), origin()).result == "updated"
    damaged = submission(refused)
    damaged.raw, damaged.file = {"title": text, text: text}, text.replace("\0", "")
    publish_one(damaged, origin())


def spoil_row(row, text):
    """As far as its form would allow."""
    for field in row._meta.concrete_fields:
        if isinstance(field, models.CharField | models.TextField) and field.editable:
            with suppress(ValidationError):
                if not field.primary_key and field.name != "password":
                    value = field.clean(text.replace("\0", "")[: field.max_length], row)
                    models.QuerySet(type(row)).filter(pk=row.pk).update(**{field.name: value})


def faults_in_html(content):
    for node in html.fromstring(content).iter(etree.Element):
        if node.tag == "x-pwn":
            yield "markup"
        if (
            node.tag == "script"
            and (node.text or "").strip()
            and "json" not in node.get("type", "")
        ):
            yield "inline script"
        if node.tag == "script" and "json" in node.get("type", ""):
            json.loads(node.text)
        for name, value in node.attrib.items():
            if name.startswith("on") or name == "style":
                yield f"attribute {name}"
            if name in ("href", "src", "action") and "javascript:" in value.lower()[:15]:
                yield "javascript: address"


def faults_in(content, kind):
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in archive.namelist():
                if name.endswith(".xml") and etree.fromstring(archive.read(name)).findall(
                    ".//{*}f"
                ):
                    yield "formula"
    elif not content:
        return
    elif "html" in kind:
        yield from faults_in_html(content)
    elif "xml" in kind:
        root = etree.fromstring(content)
        if root.findall(".//{*}x-pwn"):
            yield "markup"
        for node in root.xpath("//*[@type='html'][text()]"):
            yield from faults_in_html(f"<p>{node.text}</p>")
    elif "json" in kind and "jsonl" not in kind:
        json.loads(content)
    elif "csv" in kind or "tsv" in kind:
        lines = io.StringIO(content.decode("utf-8-sig"), newline="")
        rows = csv.reader(lines, delimiter="\t" if "tsv" in kind else ",")
        if any(re.match(r"\s*[=+@]", cell) for row in rows for cell in row):
            yield "formula"


def crawl(client, addresses):
    """The addresses, and one link of each shape that their pages hold."""
    waiting, shapes = list(addresses), set()
    for number, address in enumerate(waiting):
        response = client.get(address)
        yield address, response
        if (
            number < len(addresses)
            and "html" in response.get("Content-Type", "")
            and body_of(response)
        ):
            for link in html.fromstring(body_of(response)).xpath("//@href"):
                link = urlsplit(address).path + link if link.startswith("?") else link
                shape = re.sub(r"=[^&]{12,}|=\d+|urn[:/].*", "", link)
                if re.match("/(?!/|static|admin)", link) and shape not in shapes:
                    shapes.add(shape)
                    if not re.fullmatch(r"/records/\d+", link) and link not in waiting:
                        waiting.append(link)


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(f"=1+1 isca {MARKUP}\0", id="markup"),
        pytest.param(
            SCRIPT_ADDRESS, id="address", marks=[pytest.mark.any_database, pytest.mark.exhaustive]
        ),
    ],
)
@pytest.mark.exhaustive
def test_in_every_output(world, admin_client, tmp_path, text):
    for row in world.rows.values():
        if not isinstance(row, Record | Rejection | Upload):
            spoil_row(row, text)
    # Django drops the folders from an uploaded file's name.
    Upload.objects.update(name=re.sub("[/\0]", "", text))
    for record in world.records:
        spoil_record(record, text)
    update_derived_data()
    records = list(Record.objects.filter(pk__in=[record.pk for record in world.records]))
    rows = world.rows | {Rejection: Rejection.objects.latest("pk")}
    addresses = [
        address + query
        for address, route in all_addresses(records, rows).items()
        for query in ([""] if route.names or route.is_admin else QUERIES)
    ]
    addresses += ["/oai?verb=Identify", "/oai?verb=ListSets", "/sru?query=isca"]
    faults, showing = [], set()
    admin_client.raise_request_exception = False
    for address, response in crawl(admin_client, addresses):
        assert (
            "X-Pwn" not in response and "default-src 'none'" in response["Content-Security-Policy"]
        )
        assert not response.get("Location", "").lower().startswith("javascript"), address
        if response.status_code >= 500:
            faults.append((address, response.exc_info and response.exc_info[1]))
        found = faults_in(body_of(response), response.get("Content-Type", ""))
        faults += [(address, fault) for fault in set(found)]
        if b"isca" in body_of(response):
            showing.add(address)
    for record in records:
        unseen = {record.admin_url, record.get_absolute_url()} - showing
        faults += [(address, "the text is not shown") for address in unseen]
        for name in format_names():
            with suppress(InputError):
                Export(name, record.kind)
                path = tmp_path / f"{record.kind}.{name}"
                call_command("export", kind=record.kind, format=name, output=path)
                for file in path.iterdir() if path.is_dir() else [path]:
                    content = file.read_bytes()
                    found = faults_in(content, "xml" if content.startswith(b"<") else name)
                    faults += [(path.name, fault) for fault in set(found)]
    for prefix in all_formats():
        for page in pages(admin_client, f"metadataPrefix={prefix}", "ListRecords"):
            faults += [(prefix, fault) for fault in faults_in(etree.tostring(page), "xml")]
    assert not faults, str(faults)


def test_the_checks_see_what_is_not_text():
    page = f"<p title='{MARKUP}'><a href=' javascript:x'></a>".encode()
    assert set(faults_in(page, "html")) == {"markup", "attribute onpwn", "javascript: address"}
    assert list(faults_in(b"a,=1+1", "csv")) == ["formula"]
