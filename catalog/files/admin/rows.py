"""One file in the panel: what the editor saw of it, and what they have made of it since."""

import datetime
import secrets
from dataclasses import dataclass, field
from typing import Any

import msgspec
from django.core import signing
from django.http import QueryDict
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from msgspec.structs import replace

from catalog.files.choices import Choices, read_embargo, with_bytes_of
from catalog.formats.attachments import COVER, EMBARGOED, PICTURES, RESTRICTED, Attachment
from catalog.formats.problems import InputError, Problem
from catalog.records import file_labels

PREFIX = "held-"


def _signer(user: Any) -> signing.Signer:
    """A hash in a form would hand over any stored file, so each is signed for one user."""
    return signing.Signer(salt=f"catalog.files.admin:{user.pk}")


@dataclass
class Row:
    user: Any
    file: Attachment
    # As the record held it when the form was drawn. None for a new file.
    saved: Attachment | None = None
    # Starts the names of the row's inputs.
    prefix: str = field(default_factory=lambda: PREFIX + secrets.token_hex(4))
    is_removed: bool = False
    errors: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    # For a file that the record holds: its address, and its TextStatus.
    url: str = ""
    text: Any = None

    @classmethod
    def posted(cls, user: Any, data: QueryDict, prefix: str) -> "Row":
        """Read a row's inputs. Raises BadSignature if it was not drawn for this user."""
        pair = _signer(user).unsign_object(str(data[f"{prefix}-signed"]))
        file, saved = msgspec.convert(pair, tuple[Attachment, Attachment | None])
        row = cls(user, file, saved, prefix, f"{prefix}-remove" in data)
        row.choose(*(str(data.get(f"{prefix}-{n}", "")) for n in ("role", "access", "embargo")))
        return row

    def choose(self, role: str, access: str, typed_day: str) -> None:
        """Set the role and access. A date that cannot be used leaves the file closed."""
        role = role if role in file_labels.ROLES else ""
        access = access if access in file_labels.ACCESS else self.file.access
        typed_day, day = typed_day.strip(), ""
        # The date's box is hidden, but still sent, once another access is chosen.
        is_new_day = typed_day not in ("", self.file.embargo)
        if access != RESTRICTED and is_new_day:
            access, day = EMBARGOED, self._future_day(typed_day)
            self.file = replace(self.file, embargo="")
        elif access == EMBARGOED and (self.file.access != EMBARGOED or not typed_day):
            day = self._future_day(typed_day)
        self.file = Choices(role, access, day).applied_to(self.file)

    def _future_day(self, typed: str) -> str:
        if not typed:
            self.errors.append(_("Give the day on which the embargo ends."))
            return ""
        problems: list[Problem] = []
        try:
            day = read_embargo(typed, problems)
        except InputError as failure:
            self.errors.append(failure.problem.message)
            return ""
        if any(problem.code == "embargo-past" for problem in problems):
            message = _("An embargo ends in the future, and {day} is not.")
            self.errors.append(message.format(day=date_format(datetime.date.fromisoformat(day))))
            return ""
        return day

    def follow(self, current: Attachment) -> None:
        """Take what others have changed since the form was drawn, where this editor has not."""
        own, seen = self.file, self.saved or current
        file = current if own.sha256 == seen.sha256 else with_bytes_of(current, own)
        if own.role != seen.role:
            file = replace(file, role=own.role)
        if (own.access, own.embargo) != (seen.access, seen.embargo):
            file = replace(file, access=own.access, embargo=own.embargo)
        self.file, self.saved = file, current

    @property
    def signed(self) -> str:
        return _signer(self.user).sign_object(msgspec.to_builtins((self.file, self.saved)))

    @property
    def has_new_bytes(self) -> bool:
        return self.saved is None or self.saved.sha256 != self.file.sha256

    @property
    def roles(self) -> list[tuple[str, Any]]:
        is_picture = self.file.media_type in PICTURES
        return [pair for pair in file_labels.ROLES.items() if is_picture or pair[0] != COVER]

    @property
    def accesses(self) -> list[tuple[str, Any]]:
        return list(file_labels.ACCESS.items())

    @property
    def terms(self) -> str:
        """The role and access in words, where they cannot be changed."""
        return f"{file_labels.ROLES[self.file.role]} · {file_labels.access_label(self.file)}"
