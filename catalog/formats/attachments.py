"""The files that a record holds. Its content names them; the file store has their bytes."""

import datetime
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import msgspec
from msgspec.structs import replace

from catalog.formats.problems import Problem, error

TEXT, ANNEX, COVER = ROLES = ("text", "annex", "cover")
OPEN, RESTRICTED, EMBARGOED = ACCESS = ("open", "restricted", "embargoed")
PICTURES = ("image/jpeg", "image/png", "image/webp", "image/gif", "image/avif", "image/tiff")
LONGEST_NAME = 150
MOST_ATTACHMENTS = 500
_UNFIT_IN_A_NAME = re.compile(r'[/\\:*?"<>|]')
Content = TypeVar("Content", bound=msgspec.Struct)


def today() -> str:
    """Return the day by which embargoes end, in UTC."""
    return datetime.datetime.now(datetime.UTC).date().isoformat()


class Attachment(msgspec.Struct, frozen=True, omit_defaults=True):
    # Unique in its record, and the end of the file's address.
    name: str
    sha256: str
    size: int
    media_type: str
    role: str = TEXT
    access: str = OPEN
    # The first day on which an embargoed file is open, as YYYY-MM-DD.
    embargo: str = ""

    @property
    def is_open(self) -> bool:
        """Whether anyone may have it today."""
        return self.access == OPEN or (self.access == EMBARGOED and "" < self.embargo <= today())


class FileLink(NamedTuple):
    """An attachment, with its public address."""

    url: str
    attachment: Attachment


# The type of a content's `attachments`. Left unset when there are none, so that the JSON of a
# record with no files is what it always was.
Attachments = tuple[Attachment, ...] | msgspec.UnsetType


def attachments_of(content: Any) -> tuple[Attachment, ...]:
    return getattr(content, "attachments", None) or ()


def with_attachments(content: Content, attachments: Iterable[Attachment]) -> Content:
    """Return the content with exactly these attachments."""
    wanted = tuple(attachments)
    if wanted == attachments_of(content):
        return content
    return replace(content, attachments=wanted or msgspec.UNSET)


def added_to(stored: Sequence[Attachment], new: Iterable[Attachment]) -> tuple[Attachment, ...]:
    """Add files to a record's. One with a known name replaces that file, but never opens it."""
    by_name = {each.name: each for each in stored}
    for each in new:
        if (known := by_name.get(each.name)) and each.access == OPEN:
            each = replace(each, access=known.access, embargo=known.embargo)
        by_name[each.name] = each
    return tuple(by_name.values())


def with_access(files: Iterable[Attachment], access: str, embargo: str) -> tuple[Attachment, ...]:
    """Give files this access. A cover keeps its own."""
    return tuple(
        f if f.role == COVER else replace(f, access=access, embargo=embargo) for f in files
    )


def with_embargoes_ended(content: Content) -> Content:
    """Open the files whose embargo has ended."""
    files = attachments_of(content)
    return with_attachments(content, (replace(a, access=OPEN) if a.is_open else a for a in files))


def safe_name(name: str) -> str:
    """Make a file's name fit for an address and for any file system, keeping it readable."""
    name = unicodedata.normalize("NFC", re.split(r"[/\\]", name)[-1])
    name = "".join(c if c.isprintable() else " " for c in _UNFIT_IN_A_NAME.sub("-", name))
    name = " ".join(name.split()).strip(". ") or "file"
    stem, dot, suffix = name.rpartition(".")
    ending = dot + suffix if stem and len(suffix) <= 10 else ""
    return name.removesuffix(ending)[: LONGEST_NAME - len(ending)].rstrip(". ") + ending


def check_attachments(attachments: Sequence[Attachment]) -> Iterator[Problem]:
    """Find the faults of a record's list of files."""
    if len(attachments) > MOST_ATTACHMENTS:
        yield error(
            "files-too-many", "file", "A record holds at most {most} files.", most=MOST_ATTACHMENTS
        )
    names: set[str] = set()
    for position, each in enumerate(attachments):
        yield from (problem.at("file", position) for problem in _faults(each, names))
        names.add(each.name)


def _faults(file: Attachment, taken: set[str]) -> Iterator[Problem]:
    if file.name in taken or file.name != safe_name(file.name):
        yield error(
            "file-name", "", "“{name}” is taken, or cannot be a file's name.", name=file.name
        )
    for value, allowed in ((file.role, ROLES), (file.access, ACCESS)):
        if value not in allowed:
            yield error(
                "file-choice",
                "",
                "{name}: “{value}” is not one of: {allowed}.",
                name=file.name,
                value=value,
                allowed=", ".join(allowed),
            )
    if file.role == COVER and file.media_type not in PICTURES:
        yield error(
            "cover-not-a-picture",
            "",
            "“{name}” cannot be a cover. Use a JPEG, PNG or WebP picture.",
            name=file.name,
        )
    if (file.embargo or file.access == EMBARGOED) and not _is_day(file.embargo):
        yield error(
            "embargo-date",
            "",
            "{name}: give the day on which the embargo ends, as 2030-12-31.",
            name=file.name,
        )


def _is_day(text: str) -> bool:
    try:
        return datetime.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False
