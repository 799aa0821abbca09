"""The role and access that someone asks for a file, read in the same way at every door."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from catalog.formats import attachments
from catalog.formats.attachments import (
    ANNEX,
    COVER,
    EMBARGOED,
    PICTURES,
    RESTRICTED,
    Attachment,
)
from catalog.formats.dates import read_date
from catalog.formats.file_names import role_named
from catalog.formats.problems import InputError, Problem, warning
from catalog.records.kinds import Kind


def read_embargo(text: str, problems: list[Problem]) -> str:
    """Read the day on which an embargo ends. Raises InputError."""
    # An embargo's two-digit year lies ahead.
    ending = re.search(r"(\d\d)\D*$", text)
    found: list[Problem] = []
    day = read_date(text, found, 2000 + int(ending[1]) if ending else None)
    if day.count("-") < 2:
        raise InputError(
            "embargo-date",
            "“{value}” names no day. Give the day on which the embargo ends, as 31/12/2030.",
            value=text,
        )
    if not found and day[:4] not in text.replace(".", ""):
        found.append(
            warning(
                "date-century",
                "",
                "“{value}” has a two-digit year, read as {year}.",
                value=text,
                year=day[:4],
            )
        )
    if day <= attachments.today():
        found.append(
            warning("embargo-past", "", "The embargo ended on {day}, so the file is open.", day=day)
        )
    problems += [problem.at("embargo") for problem in found]
    return day


def usual_role(kind: Kind[Any], file: Attachment, held: Sequence[Attachment]) -> str:
    """Choose the role of a new file, when nobody has."""
    if not (kind.pictures_are_covers and file.media_type in PICTURES):
        return role_named(file.name)
    return ANNEX if any(each.role == COVER for each in held) else COVER


@dataclass(frozen=True)
class Choices:
    """What was asked for. An empty value leaves the file as it is."""

    role: str = ""
    access: str = ""
    # As YYYY-MM-DD. Where it disagrees with `access`, the more closed of the two decides.
    embargo: str = ""

    def doubts(self) -> list[Problem]:
        if not self.embargo or self.access in ("", EMBARGOED):
            return []
        if self.access == RESTRICTED:
            return [
                warning(
                    "embargo-ignored",
                    "embargo",
                    "A restricted file never opens by itself, so the embargo was ignored.",
                )
            ]
        return [
            warning(
                "embargo-decides",
                "access",
                "An embargo was given, so the file is closed until {day}, and open from then.",
                day=self.embargo,
            )
        ]

    def applied_to(self, file: Attachment) -> Attachment:
        file = replace(file, role=self.role or file.role)
        if self.embargo and self.access != RESTRICTED:
            return replace(file, access=EMBARGOED, embargo=self.embargo)
        if self.access in ("", file.access):
            return file
        # The date of an earlier embargo must not open the file again.
        return replace(file, access=self.access, embargo="")


def with_bytes_of(file: Attachment, new: Attachment) -> Attachment:
    """Replace a file's bytes, and keep its name, role and access."""
    return replace(file, sha256=new.sha256, size=new.size, media_type=new.media_type)


def with_uploads(
    kind: Kind[Any], held: Sequence[Attachment], uploads: Sequence[Attachment], choices: Choices
) -> tuple[Attachment, ...]:
    """Add stored files to a record's. One with a known name takes that file's place."""
    files = {file.name: file for file in held}
    for upload in uploads:
        if known := files.get(upload.name):
            file = with_bytes_of(known, upload)
        else:
            file = replace(upload, role=usual_role(kind, upload, list(files.values())))
        files[file.name] = choices.applied_to(file)
    return tuple(files.values())
