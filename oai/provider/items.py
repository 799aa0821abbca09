"""GetRecord and ListMetadataFormats."""

from urllib.parse import urljoin

from catalog.formats import xml
from catalog.records.kinds import all_formats
from catalog.records.models import Rendition
from oai.provider.arguments import ProtocolError, Request


def _renditions(identifier: str) -> dict[str, tuple[str, str]]:
    found = Rendition.objects.filter(record__identifier=identifier)
    renditions = {
        p: (header, body) for p, header, body in found.values_list("prefix", "header", "body")
    }
    if not renditions:
        raise ProtocolError("idDoesNotExist", "No record has this identifier.")
    return renditions


def get_record(request: Request) -> str:
    renditions = _renditions(request.arguments["identifier"])
    if found := renditions.get(request.arguments["metadataPrefix"]):
        return f"<record>{found[0]}{found[1]}</record>"
    raise ProtocolError(
        "cannotDisseminateFormat", f"This record's formats are: {', '.join(renditions)}."
    )


def list_formats(request: Request) -> str:
    identifier = request.arguments.get("identifier")
    prefixes = _renditions(identifier) if identifier else all_formats()
    return "".join(
        f"<metadataFormat>{xml.element('metadataPrefix', prefix)}"
        f"{xml.element('schema', urljoin(request.base_url, form.schema))}"
        f"{xml.element('metadataNamespace', form.namespace)}</metadataFormat>"
        for prefix, form in all_formats().items()
        if prefix in prefixes
    )
