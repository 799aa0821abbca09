"""Laws, as the registry knows them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from catalog.formats import xml
from catalog.formats.abnt import Reference
from catalog.formats.lexml import record as lexml
from catalog.formats.lexml.naming import keys_for
from catalog.formats.lexml.profile import Rule
from catalog.formats.lexml.reader import read_record
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import LOCALITY
from catalog.formats.tables.table import Row
from catalog.formats.urn import canonical
from catalog.laws import bibliography, labels, portal, profile_checks, readers, search
from catalog.laws.comparison import LawComparison
from catalog.laws.crosswalk import law_title
from catalog.laws.demo import demo_laws
from catalog.laws.models import Item, Law, LawName, LawText
from catalog.laws.page import page_context
from catalog.laws.rows import law_rows, typed_value
from catalog.laws.rules import LawCataloguer
from catalog.profiles.models import ProfileRule, Term
from catalog.profiles.terms import current_vocabulary
from catalog.publishers.models import Publisher
from catalog.records.kinds import OAI_DC, Format, Kind, TypedRow
from catalog.records.models import Collection, Record
from catalog.records.search_documents import SearchDocument
from catalog.records.submissions import Origin, Submission
from catalog.relationships.models import Relationship


class LawKind(Kind[LexmlRecord]):
    name = "law"
    content_type = LexmlRecord
    model = Law
    crosswalk_version = 2
    search_version = 2
    tables = (Item, LawName, LawText, Relationship)
    formats = (Format(lexml.PREFIX, lexml.NAMESPACE, lexml.SCHEMA), OAI_DC)
    columns = readers.COLUMNS
    comparison = LawComparison()
    field_labels = labels.COLUMNS
    facets = search.FACETS
    search_fields = search.FIELDS
    template = "laws/law.html"
    viewsets = {
        "laws": "catalog.laws.api.laws.LawViewSet",
        "relationships": "catalog.laws.api.relationships.RelationshipViewSet",
    }

    def cataloguer(self, origin: Origin) -> LawCataloguer:
        return LawCataloguer(origin)

    def key(self, content: LexmlRecord) -> str:
        return str(canonical(content.urn) or "")

    def title(self, content: LexmlRecord) -> str:
        return law_title(content, current_vocabulary())

    def rows(self, content: LexmlRecord) -> Iterable[TypedRow]:
        return law_rows(content)

    def search_documents(self, records: Sequence[Record]) -> Iterable[SearchDocument]:
        vocabulary = current_vocabulary(fresh=True)
        return (search.search_document(r.data, r.label, vocabulary) for r in records)

    def profile_rules(self, content: LexmlRecord) -> Iterable[tuple[int, Rule]]:
        return ((n.publisher or 0, Rule(*n.core, n.use)) for n in profile_checks.needs(content))

    def merge(
        self, stored: LexmlRecord, new: LexmlRecord, given: frozenset[str] | None
    ) -> LexmlRecord:
        return new if given is None else readers.merge(stored, new, given)

    def defaults_for(self, collection: Collection) -> Mapping[str, str]:
        rules = ProfileRule.objects.filter(publisher__collection=collection).exclude(scope="R")
        places = set(rules.values_list("locality", flat=True))
        if len(places) != 1:
            return {}
        [place], vocabulary = places, current_vocabulary()
        name = vocabulary.label(LOCALITY, place)
        return {"locality": name if keys_for(LOCALITY, name, vocabulary) == [place] else place}

    def read_row(self, row: Row) -> Submission:
        return readers.read_row(row)

    def to_row(self, record: Record) -> dict[str, str]:
        return readers.to_row(record.data)

    def reads_element(self, node: xml.Element) -> bool:
        return xml.local_name(node) == "LexML"

    def read_element(self, node: xml.Element, defaults: Mapping[str, str]) -> Submission:
        return Submission(self.name, *read_record(node))

    def describe(self, content: LexmlRecord) -> Iterator[tuple[str, str]]:
        yield "URN", content.urn
        for text in content.texts:
            language = f" ({text.language})" if text.language else ""
            yield f"{labels.ELEMENTS.get(text.element, text.element)}{language}", typed_value(text)
        for item in content.items:
            details = (item.url, item.publisher, item.type, item.format, item.pages, item.note)
            yield _("Copy"), ", ".join(str(each) for each in details if each)
        for link in content.relationships:
            yield _("Relationship"), str(Relationship(type=link.type or "", target=link.urn))

    def collections(self, among: QuerySet[Collection]) -> QuerySet[Collection]:
        return among.filter(Q(publisher__isnull=False) | Q(shelves__kind=self.name)).distinct()

    def records_showing(self, thing: Model | type[Model]) -> QuerySet[Any] | None:
        if isinstance(thing, Publisher):
            return Law.objects.filter(
                pk__in=Item.objects.filter(publisher=thing.number).values("law")
            )
        if isinstance(thing, Term):
            # A parent's label is part of its children's, and a scoped type's key is longer.
            return Law.objects.filter(urn__contains=thing.key.rpartition(":")[2])
        return Law.objects.all() if thing is Term else None

    def page_context(self, record: Record, request: HttpRequest) -> dict[str, Any]:
        return page_context(record)

    def portal_fields(self, record: Record) -> Sequence[tuple[str, str]]:
        return portal.portal_fields(record, current_vocabulary())

    def reference(self, record: Record) -> Reference:
        return bibliography.reference(record.data, record.label, current_vocabulary())

    def json_ld(self, record: Record) -> dict[str, Any]:
        return bibliography.json_ld(record.data, current_vocabulary())

    def demo(self) -> Iterable[Submission]:
        return demo_laws()
