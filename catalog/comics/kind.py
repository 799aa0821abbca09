"""Comics, as the registry knows them."""

from catalog.comics import bibliography, collectors, page, readers, search
from catalog.comics.comparison import ComicComparison
from catalog.comics.demo import demo_comics
from catalog.comics.exporting import write_marcxml
from catalog.comics.fields import FIELDS
from catalog.comics.formats import merging, papuq, pre_papuq, runs
from catalog.comics.formats.columns import COLUMNS
from catalog.comics.formats.identity import publication_key
from catalog.comics.formats.record import ComicRecord
from catalog.comics.formats.titles import full_title
from catalog.comics.models import Comic, Credit, Name
from catalog.comics.rows import comic_rows, describe
from catalog.comics.rules import SCHEMA_PATH, ComicCataloguer
from catalog.formats.marc import marcxml
from catalog.records.kind_parts import Curation, Files, Pages, Search, Sheets
from catalog.records.kinds import OAI_DC, Format, Kind


class ComicKind(Kind[ComicRecord]):
    name = readers.KIND
    fields = FIELDS
    content_type = FIELDS.content_type
    model = Comic
    tables = (Credit, Name)
    formats = (
        Format(pre_papuq.PREFIX, pre_papuq.NAMESPACE, SCHEMA_PATH),
        Format(marcxml.PREFIX, marcxml.NAMESPACE, marcxml.SCHEMA),
        OAI_DC,
    )
    viewsets = {
        "comics": "catalog.comics.api.comics.ComicViewSet",
        "collectors": "catalog.comics.api.collectors.CollectorViewSet",
    }
    repeats_are_copies = True
    pictures_are_covers = True
    comparison = ComicComparison()
    cataloguer = staticmethod(ComicCataloguer)
    key = staticmethod(publication_key)
    title = staticmethod(full_title)
    rows = staticmethod(comic_rows)
    merge = staticmethod(merging.merge)
    demo = staticmethod(demo_comics)

    sheets = Sheets(COLUMNS, readers.read_row, readers.write_row, runs.split_row)
    files = Files(
        readers.reads_element,
        readers.read_element,
        claims_element=papuq.is_papuq,
        readers=readers.FILE_READERS,
        exporters={"marcxml": write_marcxml},
    )
    search = Search(search.search_documents, search.FACETS, search.FIELDS)
    pages = Pages(
        "comics/comic.html",
        context=lambda record, request: page.page_context(record),
        reference=lambda record: bibliography.reference(record.data),
        json_ld=lambda record: bibliography.json_ld(record.data),
        urls="catalog.comics.urls",
        browse_links=page.browse_links,
    )
    curation = Curation(describe, collectors.with_comics, collectors.comics_showing)
