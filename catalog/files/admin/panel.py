"""The “Files” section of a record's form. An upload is stored at once, and attached on saving."""

import itertools
import logging
from collections.abc import Iterator
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.core.signing import BadSignature
from django.forms import Media
from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from msgspec.structs import replace

from catalog.files.admin.rows import PREFIX, Row
from catalog.files.choices import usual_role, with_bytes_of
from catalog.files.storage import store
from catalog.files.stores.base import StoreError
from catalog.files.texts import text_status
from catalog.formats.attachments import (
    COVER,
    LONGEST_NAME,
    OPEN,
    PICTURES,
    Attachment,
    attachments_of,
    with_attachments,
)
from catalog.formats.problems import InputError, Problem
from catalog.records.addresses import file_path
from catalog.records.admin.panels import Panel
from catalog.records.kinds import Kind

logger = logging.getLogger(__name__)


class FilesPanel(Panel):
    template = "admin/files/panel.html"
    media = Media(css={"all": ["files/panel.css"]}, js=["files/panel.js"])

    def __init__(self, request: HttpRequest, record_admin: Any) -> None:
        super().__init__(request, record_admin)
        self.rows: list[Row] = []
        # Why uploads were refused.
        self.errors: list[str] = []
        # The rows that this request's uploads made or changed.
        self.uploaded: list[Row] = []
        self.is_editable = False

    @classmethod
    def suits(cls, kind: Kind[Any]) -> bool:
        return kind.holds_files

    @classmethod
    def urls(cls, record_admin: Any) -> list[URLPattern]:
        view = require_POST(partial(_upload_view, record_admin))
        name = _upload_name(record_admin)
        return [path("upload-file/", record_admin.admin_site.admin_view(view), name=name)]

    def receive(self, content: Any) -> None:
        self.rows = list(self._posted_rows())
        self._follow(content)
        for row in self.rows:
            if upload := self.request.FILES.get(f"{row.prefix}-replacement"):
                self._replace(row, upload)
        for upload in self.request.FILES.getlist(f"{PREFIX}new"):
            self._add(upload)
        self.warnings = [problem for row in self.uploaded for problem in row.warnings]

    def is_valid(self) -> bool:
        return not self.errors and not any(row.errors for row in self.rows if not row.is_removed)

    def applied_to(self, content: Any, previous: Any) -> Any:
        self._follow(previous)
        return with_attachments(content, self._kept())

    def prepare(self, content: Any, record: Any, is_editable: bool) -> None:
        self.is_editable = is_editable
        self._follow(content)
        held = [row for row in self.rows if record and not row.has_new_bytes]
        texts = text_status({row.file.sha256 for row in held}) if held else {}
        for row in held:
            row.url = file_path(record.pk, row.file.name)
            row.text = None if row.file.role == COVER else texts.get(row.file.sha256)

    @property
    def upload_url(self) -> str:
        return reverse(f"admin:{_upload_name(self.record_admin)}")

    @property
    def most_megabytes(self) -> int:
        return settings.ACERVO_MAX_UPLOAD_MB

    def _kept(self) -> list[Attachment]:
        return [row.file for row in self.rows if not row.is_removed]

    def _posted_rows(self) -> Iterator[Row]:
        data = self.request.POST
        for name in data:
            if name.startswith(PREFIX) and name.endswith("-signed"):
                try:
                    yield Row.posted(self.request.user, data, name.removesuffix("-signed"))
                except BadSignature:
                    message = _("A file in this form was sent by another user. Send it again.")
                    self.errors += [] if message in self.errors else [message]

    def _follow(self, content: Any) -> None:
        """Bring the rows up to a content: a form never drops or reopens what it has not seen."""
        if content is None:
            return
        posted = {row.file.name: row for row in self.rows if row.saved}
        rows = []
        for file in attachments_of(content):
            row = posted.pop(file.name, None) or Row(self.request.user, file, file)
            row.follow(file)
            rows.append(row)
        added = [row for row in self.rows if not row.saved]
        # Someone else removed these. Only one that this editor has replaced comes back.
        added += [row for row in posted.values() if row.has_new_bytes]
        for row in added:
            row.file, row.saved = replace(row.file, name=_free_name(row.file.name, rows)), None
            rows.append(row)
        self.rows = rows

    def _stored(self, upload: Any, warnings: list[Problem]) -> Attachment | None:
        try:
            return store(upload, upload.name, warnings)
        except InputError as failure:
            message = failure.problem.message
        except StoreError as failure:
            # Answered here, so that the form keeps what was typed.
            logger.error("An upload could not be stored: %s", failure)
            message = _("The file store cannot be reached. Try again in a moment.")
            if failure.is_full:
                message = _("The server has no room for the file. Tell its operator.")
        self.errors.append(message if upload.name in message else f"{upload.name}: {message}")
        return None

    def _replace(self, row: Row, upload: Any) -> None:
        if not (new := self._stored(upload, row.warnings)):
            return
        types = {new.media_type, row.file.media_type}
        # Browsers show a picture whatever its name; a PDF named .docx would not open.
        if len(types) > 1 and not types <= set(PICTURES):
            message = _(
                "“{new}” is of another type than “{old}”, so it cannot take that name. "
                "Add it as a new file, and remove the old one."
            )
            self.errors.append(message.format(new=new.name, old=row.file.name))
            return
        row.file = with_bytes_of(row.file, new)
        self.uploaded.append(row)

    def _add(self, upload: Any) -> None:
        warnings: list[Problem] = []
        if not (file := self._stored(upload, warnings)):
            return
        namesake = next((row.file for row in self.rows if row.file.name == file.name), None)
        if namesake and not namesake.is_open:
            # Most likely another version of the closed file.
            file = replace(file, access=namesake.access, embargo=namesake.embargo)
        role = usual_role(self.record_admin.kind, file, self._kept())
        file = replace(file, name=_free_name(file.name, self.rows), role=role)
        row = Row(self.request.user, file, warnings=warnings)
        access, day = (self.request.POST.get(f"{PREFIX}new-{n}", "") for n in ("access", "embargo"))
        if access not in ("", OPEN) or day:
            row.choose("", access, day)
        self.rows.append(row)
        self.uploaded.append(row)


def _free_name(name: str, rows: list[Row]) -> str:
    """Number a name that is taken: a phone calls every picture image.jpg."""
    taken = {row.file.name for row in rows}
    suffix = PurePosixPath(name).suffix[:11]
    stem = name.removesuffix(suffix)[: LONGEST_NAME - 20].rstrip()
    numbered = (f"{stem} ({n}){suffix}" for n in itertools.count(2))
    return next(each for each in itertools.chain([name], numbered) if each not in taken)


def _upload_name(record_admin: Any) -> str:
    return f"{record_admin.opts.label_lower.replace('.', '_')}_upload_file"


def _upload_view(record_admin: Any, request: HttpRequest) -> JsonResponse:
    """Store the files that the panel's script sends, and draw their rows. No record changes."""
    if not record_admin.has_view_permission(request):
        raise PermissionDenied
    panel = FilesPanel(request, record_admin)
    panel.receive(None)
    panel.is_editable = True
    rows = [
        render_to_string("admin/files/row.html", {"panel": panel, "row": row})
        for row in panel.uploaded
    ]
    return JsonResponse({"rows": rows, "errors": panel.errors}, status=200 if rows else 400)
