from collections.abc import Iterator

from catalog.formats import xml
from catalog.formats.lexml.profile import write_profile
from catalog.formats.oai_responses import datestamp
from catalog.imports.mirrors import exposed_profile
from catalog.records.models import Revision, Site
from oai.provider.arguments import Request
from oai.provider.compression import CODINGS

_IDENTIFIER_NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai-identifier"


def identify(request: Request) -> str:
    site = Site.load()
    first = Revision.objects.order_by("sequence").values_list("at", flat=True).first()
    facts = [
        ("repositoryName", site.name),
        ("baseURL", request.base_url),
        ("protocolVersion", "2.0"),
        ("adminEmail", site.contact_email),
        ("earliestDatestamp", datestamp(first or request.moment)),
        ("deletedRecord", "persistent"),
        ("granularity", "YYYY-MM-DDThh:mm:ssZ"),
        *(("compression", coding) for coding in CODINGS),
    ]
    descriptions = (f"<description>{each}</description>" for each in _descriptions(site, request))
    return "".join([*(xml.element(name, value) for name, value in facts), *descriptions])


def _descriptions(site: Site, request: Request) -> Iterator[str]:
    location = xml.schema_location(_IDENTIFIER_NAMESPACE, f"{_IDENTIFIER_NAMESPACE}.xsd")
    yield (
        f'<oai-identifier xmlns="{_IDENTIFIER_NAMESPACE}" {location}><scheme>oai</scheme>'
        f"{xml.element('repositoryIdentifier', site.repository_identifier)}<delimiter>:</delimiter>"
        f"{xml.element('sampleIdentifier', f'oai:{site.repository_identifier}:collection/kind/1')}"
        "</oai-identifier>"
    )
    # LexML's harvester learns here what each publisher may publish.
    if providers := exposed_profile():
        yield write_profile(providers, datestamp(request.moment), public=True)
