"""The write path's rules for documents."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from catalog.documents.content import Description
from catalog.formats import dublin_core
from catalog.formats.attachments import FileLink
from catalog.formats.problems import Problem, error
from catalog.records.kinds import Cataloguer, Envelope
from catalog.records.models import Collection

GENERAL_COLLECTION = "documents"


class DocumentCataloguer(Cataloguer[Description]):
    _general: Collection | None = None

    def place(self, content: Description, problems: list[Problem]) -> Collection | None:
        if self._general is None and not self.origin.is_editor:
            self._general, _ = Collection.objects.get_or_create(
                slug=GENERAL_COLLECTION, defaults={"name": "Documentos"}
            )
        return self._general

    def check(self, content: Description, collection: Collection | None) -> Iterator[Problem]:
        if not content.title:
            yield error("record-empty", "", "The record has no Dublin Core value at all.")

    def render(self, content: Description, envelope: Envelope) -> dict[str, str]:
        return {dublin_core.PREFIX: dublin_core.write_dublin_core(content.statements)}


def with_links(content: Description, links: Sequence[FileLink]) -> Description:
    added = (dublin_core.Statement("identifier", url) for url, file in links if file.is_open)
    return replace(content, statements=tuple(dict.fromkeys((*content.statements, *added))))


def without_links(content: Description, urls: set[str]) -> Description:
    return replace(content, statements=tuple(s for s in content.statements if s.value not in urls))
