"""The explain record (ZeeRex 2.0)."""

from urllib.parse import urlsplit

from catalog.formats.xml import attributes, element
from catalog.records.models import Site
from resolver.sru import arguments, records
from resolver.sru.compiling import WORD_RELATIONS, YEAR_RELATIONS
from resolver.sru.indexes import SETS

SCHEMA = "http://explain.z3950.org/dtd/2.0/"
_STANDARD_SETS = {
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
}


def explain_record(address: str, version: str) -> str:
    site, url = Site.load(), urlsplit(address)
    sets = "".join(
        element(
            "set", "", {"name": name, "identifier": _STANDARD_SETS.get(name, f"{address}#{name}")}
        )
        for name in SETS
    )
    indexes = "".join(_index(prefix, name) for prefix, names in SETS.items() for name in names)
    schema = attributes({"identifier": records.SCHEMA, "name": "dc", "retrieve": "true"})
    configuration = [
        element("default", str(arguments.PAGE_SIZE), {"type": "numberOfRecords"}),
        element("default", "dc.title", {"type": "index"}),
        element("setting", str(arguments.LARGEST_PAGE), {"type": "maximumRecords"}),
        *(
            element("supports", relation, {"type": "relation"})
            for relation in (*WORD_RELATIONS, "<>", *YEAR_RELATIONS)
        ),
    ]
    server = attributes({"protocol": "SRU", "version": version, "transport": url.scheme})
    return (
        f'<explain xmlns="{SCHEMA}"><serverInfo{server} method="GET POST SOAP">'
        + element("host", url.hostname or "")
        + element("port", str(url.port or (443 if url.scheme == "https" else 80)))
        + element("database", url.path.strip("/"))
        + f"</serverInfo><databaseInfo>{element('title', site.name)}"
        + f"{element('contact', site.contact_email)}</databaseInfo>"
        + f"<indexInfo>{sets}{indexes}</indexInfo>"
        + f"<schemaInfo><schema{schema}><title>Dublin Core</title></schema></schemaInfo>"
        + f"<configInfo>{''.join(configuration)}</configInfo></explain>"
    )


def _index(prefix: str, name: str) -> str:
    sorts = "true" if name in ("date", "title") else "false"
    return (
        f'<index search="true" scan="false" sort="{sorts}">{element("title", name)}'
        f"<map>{element('name', name, {'set': prefix})}</map></index>"
    )
