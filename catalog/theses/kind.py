"""Theses, as the registry knows them."""

from typing import Any

from django.db.models import Model, QuerySet

from catalog.records.kind_parts import Curation, Files, Pages, Search, Sheets
from catalog.records.kinds import OAI_DC, Format, Kind
from catalog.records.models import Collection
from catalog.theses import bibliography, page, readers, search
from catalog.theses.comparison import ThesisComparison
from catalog.theses.demo import demo_theses
from catalog.theses.fields import FIELDS
from catalog.theses.formats import etdms, markup, merging
from catalog.theses.formats.columns import COLUMNS, table_fit
from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.mtd import MTD, MTD2
from catalog.theses.formats.record import ThesisRecord
from catalog.theses.formats.reference import abnt_reference
from catalog.theses.formats.sheets import stated_access, to_row
from catalog.theses.libraries import thesis_libraries
from catalog.theses.models import Abstract, CommitteeMember, Thesis, ThesisFile
from catalog.theses.rows import describe, thesis_rows
from catalog.theses.rules import ThesisCataloguer, thesis_key, with_links, without_links


def _theses_showing(thing: Model | type[Model]) -> QuerySet[Any] | None:
    """Find the theses whose mtd-br names a collection, for want of an institution."""
    if isinstance(thing, Collection):
        return Thesis.objects.filter(collection=thing, institution="")
    return None


class ThesisKind(Kind[ThesisRecord]):
    name = "thesis"
    fields = FIELDS
    content_type = FIELDS.content_type
    model = Thesis
    tables = (CommitteeMember, Abstract, ThesisFile)
    formats = (
        *(Format(each.prefix, each.namespace, each.schema) for each in (MTD2, MTD)),
        Format(etdms.PREFIX, etdms.NAMESPACE, etdms.SCHEMA),
        OAI_DC,
    )
    viewsets = {"theses": "catalog.theses.api.theses.ThesisViewSet"}
    comparison = ThesisComparison()
    cataloguer = staticmethod(ThesisCataloguer)
    key = staticmethod(thesis_key)
    rows = staticmethod(thesis_rows)
    merge = staticmethod(merging.merge)
    redact = staticmethod(without_cpf)
    demo = staticmethod(demo_theses)

    sheets = Sheets(
        COLUMNS,
        readers.read_row,
        lambda record: to_row(record.data),
        fit=table_fit,
        access_of=stated_access,
    )
    files = Files(
        markup.opens_thesis,
        readers.read_element,
        readers=readers.READERS,
        exporters=readers.EXPORTERS,
        with_links=with_links,
        without_links=without_links,
    )
    search = Search(
        search.search_documents,
        search.FACETS,
        search.FIELDS,
        browse_facets=("institution", "programme", "degree", "advisor"),
    )
    pages = Pages(
        "theses/thesis.html",
        context=page.page_context,
        reference=lambda record: abnt_reference(record.data),
        json_ld=lambda record: bibliography.json_ld(record.data),
        urls="catalog.theses.urls",
    )
    curation = Curation(describe, thesis_libraries, _theses_showing)

    def title(self, content: ThesisRecord) -> str:
        return content.title

    def is_public(self, content: ThesisRecord) -> bool:
        return content.visibility == "shown"
