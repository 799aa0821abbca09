"""The rules of comics on the write path."""

import re
from collections.abc import Iterator
from functools import cached_property

import msgspec
from django.conf import settings

from catalog.comics import collectors
from catalog.comics.formats import pre_papuq, rules
from catalog.comics.formats.papuq import write_papuq
from catalog.comics.formats.record import NO_LANGUAGE, ComicRecord, Holder
from catalog.comics.formats.to_marc import to_marc
from catalog.comics.models import Collector
from catalog.formats import dublin_core
from catalog.formats.marc import marcxml
from catalog.formats.problems import Problem, error, warning
from catalog.formats.text import match_key
from catalog.records.kinds import Cataloguer, Envelope
from catalog.records.models import Collection
from catalog.records.submissions import Origin

SCHEMA_PATH = "/schemas/pre_papuq.xsd"
# The options that supply a publisher, a date and a collector.
_SUPPLY = ('--default "publisher=[s.n.]"', '--default "date=[1990?]"', '--default "collector=…"')
# A library's code, such as DRG or ViU, makes a poor name.
_SIGLUM = re.compile(r"\S*[A-Z]\S*[A-Z]\S*")


class ComicCataloguer(Cataloguer[ComicRecord]):
    """Finds each comic's collector, then tidies, checks and renders it."""

    def __init__(self, origin: Origin) -> None:
        super().__init__(origin)
        self._holders: dict[int, Holder] = {}
        self._enrolled: set[int] = set()

    @cached_property
    def _own(self) -> list[Collection]:
        """The collections that this writer's comics may go to."""
        found = Collection.objects.filter(mirrored=False)
        if self.origin.is_editor:
            found = found.editable_by(self.origin.user)
        return list(collectors.with_comics(found).order_by("-pk"))

    @cached_property
    def _by_name(self) -> dict[str, Collection]:
        return {match_key(name): each for each in self._own for name in (each.slug, each.name)}

    def place(self, content: ComicRecord, problems: list[Problem]) -> Collection | None:
        holder = content.holder
        key = match_key(holder.name) if holder else ""
        if not (holder and key):
            return self._own[0] if self.origin.is_editor and len(self._own) == 1 else None
        if key not in self._by_name and not self.origin.is_editor:
            same_code = Collection.objects.filter(slug=holder.name, mirrored=False).first()
            self._by_name[key] = same_code or Collection.objects.create_named(holder.name)
            self._enrol(self._by_name[key], holder)
        return self._by_name.get(key)

    def _enrol(self, collection: Collection, holder: Holder | None) -> None:
        """Create the collection's collector, if its first comic is arriving."""
        if collection.pk in self._enrolled:
            return
        self._enrolled.add(collection.pk)
        if Collector.objects.filter(collection=collection).exists():
            return
        unnamed = collection.name == collection.slug and not collection.shelves.exists()
        if holder and holder.name and unnamed and not _SIGLUM.fullmatch(holder.name):
            collection.name = holder.name[:255]
            collection.save(update_fields=["name"])
        is_theirs = holder and _names(holder, collection)
        collectors.enrol(
            collection.name, collection, holder.contacts if holder and is_theirs else ()
        )

    def complete(
        self, content: ComicRecord, collection: Collection, problems: list[Problem]
    ) -> ComicRecord:
        content = rules.tidy(content, problems)
        if collection.mirrored:
            return content
        holder = content.holder
        self._enrol(collection, holder)
        if holder and not _names(holder, collection) and self.origin.first_time(holder.name):
            problems.append(
                warning(
                    "collector-differs",
                    "collector",
                    "Comics that name “{named}” as their collector went to “{collection}”.",
                    named=holder.name,
                    collection=collection.name,
                )
            )
        return msgspec.structs.replace(content, holder=None, code="")

    def check(self, content: ComicRecord, collection: Collection | None) -> Iterator[Problem]:
        yield from rules.check(content if collection else rules.tidy(content, []))
        if self.origin.keep_rejections:
            yield from self._advice(content, collection)
        if collection is None and content.holder and self.origin.is_editor:
            yield error(
                "collector-unknown",
                "collector",
                "“{name}” is not a collector whose comics you may edit.",
                name=content.holder.name,
            )
        elif collection is None:
            yield error(
                "collector-missing",
                "collector",
                "The collector is missing. Choose a collection (--collection), or name the "
                "collector in a column or as a default.",
            )

    def _advice(self, content: ComicRecord, collection: Collection | None) -> Iterator[Problem]:
        """Yield the warnings that an import gets once. A form shows its own errors."""
        if content.languages == NO_LANGUAGE and self.origin.first_time(NO_LANGUAGE):
            yield warning(
                "language-undetermined",
                "language",
                "Comics with no language are published as “undetermined” (und). To give them "
                "one, import the file again with a default language (--default language=por).",
            )
        had = (content.publishers, content.date, collection)
        options = " ".join(option for option, value in zip(_SUPPLY, had, strict=True) if not value)
        if sum(map(bool, had)) < len(had) - 1 and self.origin.first_time(options):
            yield warning(
                "required-missing",
                "",
                "A comic needs a publisher, a date and a collector, and some here lack more than "
                "one. Add them to the file, or give them all as defaults, with your own values: "
                "{options}",
                options=options,
            )

    def render(self, content: ComicRecord, envelope: Envelope) -> dict[str, str]:
        collection = envelope.collection
        if collection.pk not in self._holders:
            self._holders[collection.pk] = collectors.public_holder(collection)
        whole = msgspec.structs.replace(
            content,
            holder=content.holder or self._holders[collection.pk],
            code=collectors.item_code(content, collection, envelope.serial),
        )
        schema = settings.ACERVO_BASE_URL + SCHEMA_PATH
        return {
            pre_papuq.PREFIX: pre_papuq.write_pre_papuq(whole, schema),
            marcxml.PREFIX: marcxml.write_marcxml(to_marc(whole, envelope.identifier)),
            dublin_core.PREFIX: write_papuq(whole),
        }


def _names(holder: Holder, collection: Collection) -> bool:
    """Tell whether the holder's name is the collection's name or code."""
    return match_key(holder.name) in (match_key(collection.name), match_key(collection.slug))
