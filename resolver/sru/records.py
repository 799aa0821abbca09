"""Records as the portal gives them: its own fields, in no namespace, among Dublin Core's."""

from collections.abc import Iterable, Iterator, Sequence

from catalog.formats import dublin_core, xml
from catalog.records.models import Record, Rendition

SCHEMA = "info:srw/schema/1/dc-v1.1"
_NAMESPACE = "info:srw/schema/1/dc-schema"
_LOCATION = "http://www.loc.gov/z3950/agency/zing/srw/dc-schema.xsd"
_OPENING = (
    f'<srw_dc:dc xmlns:srw_dc="{_NAMESPACE}" xmlns:dc="{dublin_core.ELEMENTS_NAMESPACE}" '
    f"{xml.schema_location(_NAMESPACE, _LOCATION)}>"
)


def written(records: Sequence[Record]) -> Iterator[str]:
    """Yield each record as XML. A kind that the portal lacks is given in its Dublin Core."""
    own = {record.pk: record.handler.lexml.portal_fields(record) for record in records}
    others = [pk for pk, fields in own.items() if not fields]
    renditions = Rendition.objects.filter(record__in=others, prefix=dublin_core.PREFIX)
    bodies = dict(renditions.values_list("record", "body"))
    for record in records:
        fields = own[record.pk] or _stored_fields(bodies.get(record.pk, ""))
        elements = "".join(xml.element(name, value) for name, value in fields if value)
        yield f"{_OPENING}{elements}</srw_dc:dc>"


def _stored_fields(body: str) -> Iterable[tuple[str, str]]:
    # The body is empty if the record was withdrawn a moment ago.
    root = xml.parse(f"<record>{body}</record>".encode())
    for node in root.iterfind(f"metadata/*/{{{dublin_core.ELEMENTS_NAMESPACE}}}*"):
        yield f"dc:{xml.local_name(node)}", node.text or ""
