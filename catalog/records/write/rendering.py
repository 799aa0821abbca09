"""Renders a record's XML, with the addresses of its files."""

from typing import Any

from catalog.formats import dublin_core, xml
from catalog.formats.attachments import COVER, FileLink, attachments_of
from catalog.records.addresses import file_path
from catalog.records.kinds import Cataloguer, Envelope, kind_named
from catalog.records.write.storing import Store, Stored, bodies_of


def file_links(record: Stored, content: Any, store: Store) -> list[FileLink]:
    """List the documents that harvesters are told of: none, while the site has no address."""
    files = [each for each in attachments_of(content) if each.role != COVER]
    site = files and store.public_address
    return [FileLink(f"{site}{file_path(record.id, a.name)}", a) for a in files] if site else []


def render(
    record: Stored, content: Any, cataloguer: Cataloguer[Any], store: Store
) -> dict[str, str]:
    """Write what harvesters receive of a public record, by prefix."""
    envelope = Envelope(record.identifier, record.serial, store.collection(record.collection_id))
    links = file_links(record, content, store)
    with_links = links and kind_named(record.kind).files.with_links
    documents = cataloguer.render(with_links(content, links) if with_links else content, envelope)
    if links and not with_links and dublin_core.PREFIX in documents:
        start, mark, end = documents[dublin_core.PREFIX].rpartition("</")
        added = (xml.element("dc:identifier", url) for url, file in links if file.is_open)
        documents[dublin_core.PREFIX] = "".join((start, *added, mark, end))
    return bodies_of(documents, record.about)
