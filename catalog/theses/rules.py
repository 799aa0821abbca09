"""The write path's rules for theses."""

from collections.abc import Iterable, Sequence

from django.utils import timezone
from msgspec.structs import replace

from catalog.formats.attachments import TEXT, FileLink
from catalog.formats.oai_responses import datestamp
from catalog.formats.problems import Problem
from catalog.formats.text import match_key
from catalog.records.kinds import Cataloguer, Envelope
from catalog.records.models import Collection
from catalog.records.submissions import Origin
from catalog.theses.formats import rules
from catalog.theses.formats.markup import write_all
from catalog.theses.formats.people import name_key
from catalog.theses.formats.record import OPEN, RESTRICTED, File, Holder, ThesisRecord
from catalog.theses.libraries import Libraries


def thesis_key(thesis: ThesisRecord) -> str:
    """Make the natural key. It has the degree, since a doctorate may keep a master's title."""
    title = match_key(thesis.title)
    return title and "|".join([title, *map(name_key, thesis.authors[:1]), thesis.degree])


def with_links(thesis: ThesisRecord, links: Sequence[FileLink]) -> ThesisRecord:
    """Put the held files before the other addresses. mtd-br lists a closed one as restricted."""
    held = [
        File(url, a.media_type, OPEN if a.is_open else RESTRICTED)
        for url, a in sorted(links, key=lambda link: link.attachment.role != TEXT)
    ]
    return replace(thesis, files=(*held, *without_links(thesis, {f.url for f in held}).files))


def without_links(thesis: ThesisRecord, urls: set[str]) -> ThesisRecord:
    return replace(thesis, files=tuple(file for file in thesis.files if file.url not in urls))


class ThesisCataloguer(Cataloguer[ThesisRecord]):
    """Finds each thesis's library, then repairs, checks and renders it."""

    def __init__(self, origin: Origin) -> None:
        super().__init__(origin)
        self.libraries = Libraries(origin)
        self.now = datestamp(timezone.now())

    def place(self, content: ThesisRecord, problems: list[Problem]) -> Collection | None:
        return self.libraries.place(content.institution, problems)

    def complete(
        self, content: ThesisRecord, collection: Collection, problems: list[Problem]
    ) -> ThesisRecord:
        repairs: list[Problem] = []
        content = rules.repaired(content, repairs)
        # A sheet with no column of languages would have the same warning on every row.
        problems += [
            each
            for each in repairs
            if each.code != "language-presumed" or self.origin.first_time(each.message)
        ]
        return content if content.updated else replace(content, updated=self.now)

    def check(self, content: ThesisRecord, collection: Collection | None) -> Iterable[Problem]:
        return rules.check(content)

    def render(self, content: ThesisRecord, envelope: Envelope) -> dict[str, str]:
        return write_all(content, Holder(envelope.identifier, envelope.collection.name))
