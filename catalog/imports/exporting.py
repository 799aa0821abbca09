"""Writes records out: tables, each kind's own formats, XML, or the Kit's folder of files."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from django.db.models import QuerySet

from catalog.db.bulk import batches
from catalog.formats import kit_files, oai_responses, xml
from catalog.formats.lexml.profile import write_profile
from catalog.formats.problems import InputError
from catalog.formats.tables.writers import WRITERS
from catalog.imports.omissions import Omissions
from catalog.profiles.configuration import stored_profile
from catalog.records.kinds import Kind, all_formats, all_kinds
from catalog.records.models import Collection, Record, Rendition, Shelf, Status
from catalog.records.write.clock import safe_moment

PROFILE = "nbconfig"
_ALIASES = {"lexml": "oai_lexml", "dc": "oai_dc", "lexml_nbconfig": PROFILE, "profile": PROFILE}
_PAGE = 1000


def format_names() -> list[str]:
    own = [name for kind in all_kinds() for name in kind.files.exporters]
    return list(dict.fromkeys([*WRITERS, "xml", *all_formats(), *own, PROFILE]))


def _paged(rows: QuerySet[Any]) -> Iterator[Any]:
    """Yield rows a page at a time, by id, so that one edited meanwhile comes exactly once."""
    last = 0
    while page := list(rows.filter(pk__gt=last).order_by("pk")[:_PAGE]):
        yield from page
        last = page[-1].pk


class Export:
    def __init__(self, name: str, kind: str = "", collection: Collection | None = None) -> None:
        self.name = _ALIASES.get(name.lower(), name.lower())
        self.count = 0
        # After a table is written, what it leaves out: lines for whoever asked for it.
        self.notes: list[str] = []
        self.scope: dict[str, Any] = {"collection": collection} if collection else {}
        if self.name not in format_names():
            raise InputError(
                "format-unknown",
                "There is no format “{name}”. Use one of: {names}.",
                name=name,
                names=", ".join(format_names()),
            )
        able = [each for each in all_kinds() if kind in ("", each.name) and self._suits(each)]
        if not able:
            raise InputError(
                "format-unsuited",
                "The kind “{kind}” cannot be exported as {name}.",
                kind=kind,
                name=name,
            )
        held = set(Shelf.objects.filter(total__gt=0, **self.scope).values_list("kind", flat=True))
        self.kinds = [each for each in able if each.name in held] or able[:1]
        if len(self.kinds) > 1 and self.name != PROFILE and not self.is_xml:
            raise InputError(
                "kind-unclear",
                "This format holds one kind of record. Choose one (--kind): {kinds}.",
                kinds=", ".join(each.name for each in self.kinds),
            )

    def _suits(self, kind: Kind[Any]) -> bool:
        if self.name in WRITERS:
            return bool(kind.sheets.columns)
        return self.name in (
            "xml",
            PROFILE,
            *kind.files.exporters,
            *(f.prefix for f in kind.formats),
        )

    @property
    def is_xml(self) -> bool:
        own = len(self.kinds) == 1 and self.name in self.kinds[0].files.exporters
        return not own and self.name in ("xml", *all_formats())

    def write(self, out: IO[bytes]) -> None:
        kind = self.kinds[0]
        if self.name == PROFILE:
            self._write_profile(out)
        elif self.is_xml:
            self._write_response(out)
        elif self.name in kind.files.exporters:
            # These formats cannot say that a record is not public.
            kind.files.exporters[self.name](out, self._records(kind, status=Status.LIVE))
        else:
            self._write_table(out, kind)

    def _write_table(self, out: IO[bytes], kind: Kind[Any]) -> None:
        fields = [column.field for column in kind.sheets.columns if column.exported]
        omissions = Omissions(kind)

        def row(record: Record) -> list[str]:
            known = {"identifier": record.identifier} | kind.sheets.write_row(record)
            cells = {name: known.get(name, "") for name in fields}
            omissions.note(record, cells)
            return list(cells.values())

        WRITERS[self.name](out, fields, map(row, self._records(kind)))
        self.notes = list(omissions.lines())
        withdrawn = Record.objects.filter(kind=kind.name, status=Status.DELETED, **self.scope)
        if count := withdrawn.count():
            self.notes.append(
                f"{count} withdrawn record{' is' if count == 1 else 's are'} left out. "
                "--format xml lists withdrawals."
            )

    def write_folder(self, folder: Path) -> None:
        """Write each live record to its own file, in the layout of the Kit's `exportar`.

        The Kit's `importar` reads it.
        """
        folder.mkdir(parents=True, exist_ok=True)
        for rendition in self._renditions():
            if rendition.body:
                self.count += 1
                path = folder / kit_files.file_name(rendition.record.identifier)
                path.write_bytes((xml.DECLARATION + rendition.metadata + "\n").encode())

    def _records(self, kind: Kind[Any], **only: Any) -> Iterator[Record]:
        records = kind.model.objects.filter(**self.scope).exclude(status=Status.DELETED)
        for record in _paged(records.filter(**only).select_related("collection")):
            self.count += 1
            yield record

    def _renditions(self) -> Iterator[Rendition]:
        for kind in self.kinds:
            prefix = kind.formats[0].prefix if self.name == "xml" else self.name
            records = Record.objects.filter(kind=kind.name, **self.scope).only(
                "identifier", "about"
            )
            for page in batches(_paged(records), _PAGE):
                owners = {record.pk: record for record in page}
                for rendition in Rendition.objects.filter(
                    record__in=owners, prefix=prefix
                ).order_by("record"):
                    rendition.record = owners[rendition.record_id]
                    yield rendition

    def _write_response(self, out: IO[bytes]) -> None:
        """Write one ListRecords response, which keeps identifiers and deletions."""
        moment = oai_responses.datestamp(safe_moment()[0])
        opening = f"{oai_responses.OPENING}<responseDate>{moment}</responseDate><request/>"
        out.write((xml.DECLARATION + opening).encode())
        for rendition in self._renditions():
            start = "" if self.count else "<ListRecords>\n"
            self.count += 1
            out.write(f"{start}<record>{rendition.header}{rendition.body}</record>\n".encode())
        ending = "</ListRecords>" if self.count else '<error code="noRecordsMatch"/>'
        out.write(f"{ending}</{oai_responses.ROOT}>\n".encode())

    def _write_profile(self, out: IO[bytes]) -> None:
        providers = stored_profile()
        if not providers:
            raise InputError("profile-empty", "There is no provider yet, so there is no profile.")
        self.count = sum(len(provider.publishers) for provider in providers)
        text = write_profile(providers, oai_responses.datestamp(safe_moment()[0]), public=False)
        out.write((xml.DECLARATION + xml.indented(text)).encode())
