"""Laws, as the registry knows them."""

from typing import Any

from django.db.models import Model, Q, QuerySet
from django.urls import reverse

from catalog.formats import xml
from catalog.formats.lexml.profile import Rule
from catalog.formats.lexml.reader import read_record
from catalog.formats.lexml.record import NAMESPACE, PREFIX, SCHEMA, LexmlRecord
from catalog.formats.urn import canonical
from catalog.laws import bibliography, file_names, page, portal, readers, search
from catalog.laws.amending.unattended import accept_suggestions
from catalog.laws.comparison import LawComparison
from catalog.laws.crosswalk import law_title, with_links, without_links
from catalog.laws.demo import demo_laws
from catalog.laws.fields import FIELDS
from catalog.laws.force.marks import stored_force
from catalog.laws.force.updating import update_force
from catalog.laws.from_files.keeping import keep_split
from catalog.laws.from_files.placing import place_files
from catalog.laws.from_files.reading import READ_AT_IMPORT, is_act, read_file
from catalog.laws.models import Item, Law, LawName, LawText
from catalog.laws.profile_checks import needs
from catalog.laws.rows import describe, law_rows
from catalog.laws.rules import LawCataloguer
from catalog.laws.text.page import text_context
from catalog.profiles.models import Term
from catalog.profiles.terms import current_vocabulary
from catalog.publishers.models import Publisher
from catalog.records.documents import DocumentReader
from catalog.records.kind_parts import Curation, Files, LexmlNetwork, Pages, Search, Sheets
from catalog.records.kinds import OAI_DC, Format, Kind
from catalog.records.models import AttachedFile, Collection
from catalog.records.submissions import Submission
from catalog.relationships.models import Relationship


def _with_laws(among: QuerySet[Collection]) -> QuerySet[Collection]:
    return among.filter(Q(publisher__isnull=False) | Q(shelves__kind="law")).distinct()


def _laws_showing(thing: Model | type[Model]) -> QuerySet[Any] | None:
    """Find the laws whose XML or search text names a publisher or a term."""
    if isinstance(thing, Publisher):
        naming = Q(pk__in=Item.objects.filter(publisher=thing.number).values("law"))
        holding = Q(collection=thing.collection_id, pk__in=AttachedFile.objects.values("record"))
        return Law.objects.filter(naming | holding)
    if isinstance(thing, Term):
        # A parent's label is part of its children's, and a scoped type's key is longer.
        return Law.objects.filter(urn__contains=thing.key.rpartition(":")[2])
    return Law.objects.all() if thing is Term else None


class LawKind(Kind[LexmlRecord]):
    name = "law"
    fields = FIELDS
    content_type = FIELDS.content_type
    model = Law
    crosswalk_version = 3
    search_version = 3
    tables = (Item, LawName, LawText, Relationship)
    formats = (Format(PREFIX, NAMESPACE, SCHEMA), OAI_DC)
    viewsets = {
        "laws": "catalog.laws.api.laws.LawViewSet",
        "relationships": "catalog.laws.api.relationships.RelationshipViewSet",
    }
    comparison = LawComparison()
    cataloguer = staticmethod(LawCataloguer)
    rows = staticmethod(law_rows)
    after_write = staticmethod(update_force)
    merge = staticmethod(readers.merge)
    demo = staticmethod(demo_laws)

    sheets = Sheets(
        readers.COLUMNS,
        readers.read_row,
        lambda record: readers.to_row(record.data) | {"force": stored_force([record])[record.pk]},
        fit=readers.fit,
        defaults_for=readers.defaults_for,
    )
    files = Files(
        reads_element=lambda node: xml.local_name(node) == "LexML",
        read_element=lambda node, defaults: Submission("law", *read_record(node)),
        with_links=with_links,
        without_links=without_links,
        records_named=file_names.laws_named,
        documents=DocumentReader(is_act, READ_AT_IMPORT, read_file, place_files, keep_split),
    )
    search = Search(search.search_documents, search.FACETS, search.FIELDS)
    pages = Pages(
        "laws/law.html",
        context=lambda record, request: (
            page.page_context(record) | text_context(record, request.GET)
        ),
        urls="catalog.laws.urls",
        reference=lambda law: bibliography.reference(law.data, law.label, current_vocabulary()),
        json_ld=lambda law: bibliography.json_ld(
            law.data, current_vocabulary(), stored_force([law])[law.pk]
        ),
        permanent_path=lambda law: reverse("urn", args=[canonical(law.data.urn)]),
    )
    curation = Curation(describe, _with_laws, _laws_showing, accept_suggestions)
    lexml = LexmlNetwork(
        profile_rules=lambda law: ((n.publisher or 0, Rule(*n.core, n.use)) for n in needs(law)),
        portal_fields=lambda law: portal.portal_fields(law, current_vocabulary()),
    )

    def key(self, content: LexmlRecord) -> str:
        return str(canonical(content.urn) or "")

    def title(self, content: LexmlRecord) -> str:
        return law_title(content, current_vocabulary())
