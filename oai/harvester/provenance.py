"""The `provenance` container of the OAI guidelines: where a record has been, latest first."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from catalog.formats import xml
from catalog.formats.links import percent_encoded
from catalog.formats.oai_responses import datestamp
from oai.harvester.answers import read_moment

NAMESPACE = "http://www.openarchives.org/OAI/2.0/provenance"
_OPENING = f'<provenance xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, f"{NAMESPACE}.xsd")}>'
_EXACT = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\dZ)?", re.ASCII)
_MOST_HOPS = 20


class Hop(NamedTuple):
    base_url: str
    identifier: str
    datestamp: str
    namespace: str
    harvested: str
    altered: bool


def earlier_hops(record: xml.Element) -> Iterator[Hop]:
    if next(record.iterchildren("{*}about"), None) is None:
        return
    node = record.find("{*}about/{*}provenance/{*}originDescription")
    for _ in range(_MOST_HOPS - 1):
        if node is None:
            return
        yield Hop(
            xml.child_text(node, "baseURL"),
            xml.child_text(node, "identifier"),
            xml.child_text(node, "datestamp"),
            xml.child_text(node, "metadataNamespace"),
            node.get("harvestDate", "").strip(),
            node.get("altered", "").strip() not in ("false", "0"),
        )
        node = node.find("{*}originDescription")


@lru_cache(maxsize=64)
def _date(text: str, otherwise: str) -> str:
    """Write a valid date, in the source's granularity.

    The schema needs one even if it gave none.
    """
    moment = read_moment(text)
    if moment is None or moment.year < 1000:
        return otherwise
    return text if _EXACT.fullmatch(text) else datestamp(moment)


@lru_cache(maxsize=64)
def _uri(name: str, text: str) -> str:
    if not xml.is_uri(text):
        text = percent_encoded(text)
        text = text if xml.is_uri(text) else ""
    return xml.element(name, text)


def write_about(hops: Sequence[Hop]) -> str:
    parts, harvested = [], hops[0].harvested
    for hop in hops:
        harvested = _date(hop.harvested, harvested)
        parts.append(
            f'<originDescription harvestDate="{harvested}" altered="{str(hop.altered).lower()}">'
            f"{_uri('baseURL', hop.base_url)}{_uri('identifier', hop.identifier)}"
            f"<datestamp>{_date(hop.datestamp, harvested)}</datestamp>"
            f"{_uri('metadataNamespace', hop.namespace)}"
        )
    closing = "</originDescription>" * len(hops)
    return f"<about>{_OPENING}{''.join(parts)}{closing}</provenance></about>"
