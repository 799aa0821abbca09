"""The records inside an OAI-PMH response."""

import datetime
from dataclasses import dataclass

from catalog.formats import xml

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd"
ROOT = "OAI-PMH"
OPENING = f'<{ROOT} xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, SCHEMA)}>'


def datestamp(moment: datetime.datetime) -> str:
    """Format a moment as UTC in whole seconds (section 3.3.1)."""
    return moment.astimezone(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass(frozen=True)
class OaiRecord:
    identifier: str
    datestamp: str
    deleted: bool
    metadata: xml.Element | None


def is_oai_record(node: xml.Element) -> bool:
    return xml.local_name(node) == "record" and node.find("{*}header") is not None


def read_oai_record(node: xml.Element) -> OaiRecord:
    header = xml.children(node, "header")[0]
    return OaiRecord(
        identifier=xml.child_text(header, "identifier"),
        datestamp=xml.child_text(header, "datestamp"),
        deleted=header.get("status", "").strip().lower() == "deleted",
        metadata=node.find("{*}metadata/*"),
    )
