import msgspec

from catalog.comics.kind import ComicKind
from catalog.formats.dublin_core import Statement, write_dublin_core
from catalog.formats.problems import error
from catalog.formats.tables.columns import Column
from catalog.records.kinds import Cataloguer, Kind
from catalog.records.search_documents import Facet, SearchDocument
from catalog.records.submissions import Submission
from maps.models import Map

NAMES = ("title", "region", "scale", "code")


class MapRecord(msgspec.Struct, frozen=True, omit_defaults=True):
    title: str = ""
    region: str = ""
    scale: str = ""
    code: str = ""


class MapCataloguer(Cataloguer[MapRecord]):
    def check(self, content, collection):
        if content.scale and not content.scale.startswith("1:"):
            yield error("scale-invalid", "scale", "A scale starts with 1:.")

    def render(self, content, envelope):
        said = [Statement("title", content.title), Statement("coverage", content.region)]
        return {"oai_dc": write_dublin_core(said)}


class MapKind(Kind[MapRecord]):
    name = "map"
    content_type = MapRecord
    model = Map
    columns = (Column("title"), Column("region", ("região",)), Column("scale"), Column("code"))
    field_labels = {"code": "Sheet code"}
    facets = (Facet("region", "Region"),)
    search_fields = ("region",)
    template = "maps/map.html"
    viewsets = {"maps": "maps.api.MapViewSet"}

    def cataloguer(self, origin):
        return MapCataloguer(origin)

    def key(self, content):
        return content.title.lower()

    def title(self, content):
        return content.title

    def rows(self, content):
        return [(Map, msgspec.structs.asdict(content))]

    def search_documents(self, records):
        for record in records:
            region = {"region": [record.data.region]}
            yield SearchDocument(record.data.title, facets=region, fields=region)

    def read_row(self, row):
        content = MapRecord(*map(row.get, NAMES))
        return Submission(self.name, content, given=frozenset(row.fields))

    def to_row(self, record):
        return {column.field: getattr(record.data, column.field) for column in self.columns}

    def page_context(self, record, request):
        return super().page_context(record, request) | {"scale": record.data.scale}


class ShelvedComicKind(ComicKind):
    """Comics, with one more column, which goes into the notes."""

    columns = (*ComicKind.columns, Column("bookcase"))

    def read_row(self, row):
        submission = super().read_row(row)
        notes = (*submission.content.notes, f"Bookcase {row.get('bookcase')}")
        submission.content = msgspec.structs.replace(submission.content, notes=notes)
        return submission

    def title(self, content):
        return super().title(content=content).upper()

    def json_ld(self, record):
        return ComicKind.json_ld(self, record) | {"material": "newsprint"}
