"""Importing from the admin: send, check the reading, run in the background, undo."""

import secrets
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from catalog.formats.problems import InputError
from catalog.imports import preview
from catalog.imports.admin.forms import FileForm, ReadingForm
from catalog.imports.defaults import known_defaults
from catalog.imports.forecast import Forecast, awaited_forecast, is_outdated, make_forecast
from catalog.imports.models import Upload
from catalog.imports.rejected_rows import rejected_rows_csv
from catalog.imports.tasks import forecast_upload, import_upload, undo_upload
from catalog.imports.totals import labelled_totals
from catalog.imports.upload_sheet import check_zip_beside, kind_of_texts, sheet_of
from catalog.records.admin.access import EditorAdmin
from catalog.records.kinds import kind_named
from catalog.records.models import Rejection
from catalog.records.submissions import RESULT_LABELS, Outcome
from catalog.records.write.sources.corrections import DOWNLOAD_SUFFIX

State = Upload.State
_SECONDS_BETWEEN_LOOKS = 2
# A file within both limits, with no zip, is tried while the page waits.
_ROWS_AT_ONCE, _BYTES_AT_ONCE = 1000, 300_000


@admin.register(Upload)
class UploadAdmin(EditorAdmin):
    list_display = ["name", "collection", "state", "user", "sent"]
    list_select_related = ["collection", "user"]
    actions = None

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("<int:pk>/undo/", view(require_POST(self.undo_view)), name="imports_upload_undo"),
            path("<int:pk>/rejected.csv", view(self.rejected_view), name="imports_upload_rejected"),
            path("<int:pk>/forecast/", view(self.forecast_view), name="imports_upload_forecast"),
            *super().get_urls(),
        ]

    def _upload(self, request: HttpRequest, pk: int | str) -> Upload:
        upload = self.get_object(request, str(pk))
        if upload is None:
            raise Http404
        return upload

    def _page(self, request: HttpRequest, name: str, title: Any, **context: Any) -> HttpResponse:
        context |= self.admin_site.each_context(request) | {"opts": self.opts, "title": title}
        return TemplateResponse(request, f"admin/imports/upload/{name}.html", context)

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = FileForm(request.user, *((request.POST, request.FILES) if request.POST else ()))
        if form.is_valid() and (upload := self._receive(request, form)):
            return redirect("admin:imports_upload_change", upload.pk)
        largest = settings.ACERVO_MAX_UPLOAD_MB
        return self._page(request, "send", _("Import a file"), form=form, largest=largest)

    def _receive(self, request: HttpRequest, form: FileForm) -> Upload | None:
        """Keep what was sent or, if it cannot be used, say why on the form."""
        values = form.cleaned_data
        upload = Upload.objects.create(
            name=values["file"].name,
            beside=values["beside"].name if values["beside"] else "",
            collection=values["collection"],
            kind=values["kind"],
            user_id=request.user.pk,
            run=secrets.token_hex(8),
        )
        field = "beside"
        try:
            # In no transaction: other writers get their turn between the parts of a large zip.
            upload.keep(values["file"])
            if upload.beside:
                upload.keep(values["beside"], is_beside=True)
            check_zip_beside(upload)
            field = "file"
            with sheet_of(upload) as file:
                _start_from_last_time(upload, file, [name for name, _label in form.kinds])
        except Exception as failure:
            upload.delete()
            if not isinstance(failure, InputError):
                raise
            form.add_error(field, failure.problem.message)
            return None
        upload.save()
        return upload

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        upload = self._upload(request, object_id)
        if upload.state == State.DRAFT:
            with sheet_of(upload) as file:
                return self._reading_page(request, upload, file)
        if "again" in request.POST and upload.state == State.FAILED and upload.parts.exists():
            Upload.objects.filter(pk=upload.pk, state=State.FAILED).update(state=State.DRAFT)
            return redirect("admin:imports_upload_change", upload.pk)
        in_conflict = upload.totals.get("in_conflict", {})
        totals = [each for each in labelled_totals(upload.totals, in_conflict) if each["count"]]
        rejected = Rejection.objects.filter(run=upload.run, state=Rejection.State.OPEN).exists()
        context = {"upload": upload, "totals": totals, "rejected": rejected}
        context["conflicts"] = upload.state == State.DONE and sum(in_conflict.values())
        if upload.state == State.DONE and upload.kind:
            context["records"] = kind_named(upload.kind).model._meta
        response = self._page(request, "result", upload.name, **context)
        if upload.is_busy:
            response["Refresh"] = _SECONDS_BETWEEN_LOOKS
        return response

    def _reading_page(
        self, request: HttpRequest, upload: Upload, file: Path | None
    ) -> HttpResponse:
        layout = preview.Layout()
        if file and preview.has_columns(file, upload.options):
            layout = preview.read_layout(file, upload.kind, upload.mapping)
        form = ReadingForm(upload, layout, request.user, request.POST or None)
        if form.is_valid():
            draft = Upload.objects.filter(pk=upload.pk, state=State.DRAFT)
            draft.update(
                mapping=preview.overrules(file, upload.kind, form.chosen_fields())
                if file and layout.fields
                else {},
                defaults=form.chosen_defaults(),
                forecast={},
                **form.chosen_options(),
            )
            if "start" in request.POST:
                self._start(request, draft, State.IMPORTING, import_upload, upload.pk)
            return redirect("admin:imports_upload_change", upload.pk)
        origin = upload.origin(request.user)
        options = replace(upload.options, with_files=not upload.brings_files)
        outcomes, problems, expected = (
            preview.try_first_rows(file, options, origin) if file else ([], [], 0)
        )
        rows = [(each, _result(each), _title(each)) for each in outcomes]
        context = {
            "upload": upload,
            "kind": kind_named(upload.kind).plural if upload.kind else "",
            "form": form,
            "rows": rows,
            "problems": problems,
            "expected": expected,
            "forecast": self._forecast(request, upload, expected),
        }
        return self._page(request, "reading", upload.name, **context)

    def _forecast(self, request: HttpRequest, upload: Upload, rows: int) -> Forecast:
        """Of a small file at once; of a large one, what the worker has found so far."""
        if not upload.brings_files and rows <= _ROWS_AT_ONCE and upload.size <= _BYTES_AT_ONCE:
            with upload.as_file() as file:
                return make_forecast(upload, file, request.user)
        if is_outdated(upload.forecast):
            with transaction.atomic():
                upload.forecast = awaited_forecast()
                upload.save(update_fields=["forecast"])
                forecast_upload.enqueue(upload.pk, request.user.pk, get_language())
        return dict(upload.forecast)

    def forecast_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        upload = self._upload(request, pk)
        return self._page(request, "forecast", "", upload=upload, forecast=upload.forecast)

    def _start(self, request: HttpRequest, row: Any, state: str, task: Any, pk: int) -> None:
        """A second click finds the state already changed, and starts nothing."""
        with transaction.atomic():
            if row.update(state=state, user=request.user, totals={}, problems=[], expected=0):
                task.enqueue(pk, get_language())

    def undo_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        finished = Upload.objects.filter(
            pk=self._upload(request, pk).pk, state__in=[State.DONE, State.FAILED]
        )
        self._start(request, finished, State.UNDOING, undo_upload, pk)
        return redirect("admin:imports_upload_change", pk)

    def rejected_view(self, request: HttpRequest, pk: int) -> StreamingHttpResponse:
        upload = self._upload(request, pk)
        queue = Rejection.objects.filter(run=upload.run, state=Rejection.State.OPEN)
        if not request.user.is_superuser:
            queue = queue.filter(collection=upload.collection)
        name = content_disposition_header(True, f"{Path(upload.name).stem}{DOWNLOAD_SUFFIX}.csv")
        return StreamingHttpResponse(
            rejected_rows_csv(queue),
            "text/csv; charset=utf-8",
            headers={"Content-Disposition": name},
        )


def _result(outcome: Outcome) -> Any:
    return _("in conflict") if outcome.in_conflict else RESULT_LABELS[outcome.result]


def _title(outcome: Outcome) -> str:
    """The record's title or, for a row too damaged to have one, what was read."""
    read = outcome.submission
    title = kind_named(read.kind).title(read.content) if read.content else ""
    return title or " · ".join(read.values.values())


def _choose_kind(upload: Upload, file: Path, kinds: list[str]) -> str:
    """Tell a sheet's kind from its columns or, if they do not tell, from the collection."""
    guess = preview.guess_kind(file, upload.options)
    held = upload.collection.shelves.values_list("kind", flat=True)
    chosen = next((name for name in (guess, *held, *kinds) if name in kinds), "")
    if not chosen:
        raise InputError("forbidden", "Your collections take no spreadsheets.")
    if guess not in ("", chosen) and preview.fits_far_better(file, guess, chosen):
        raise InputError(
            "kind-not-yours",
            "This looks like a list of {kind}, and your collections are not set up for those. "
            "Ask an administrator or, if it is something else, choose its kind below.",
            kind=kind_named(guess).plural,
        )
    return chosen


def _start_from_last_time(upload: Upload, file: Path | None, kinds: list[str]) -> None:
    """The collection's last import says how its spreadsheets are laid out."""
    earlier = upload.collection.uploads.filter(state__in=[State.DONE, State.UNDONE])
    sheet = file if file and preview.has_columns(file, upload.options) else None
    if sheet and not upload.kind:
        upload.kind = _choose_kind(upload, sheet, kinds)
    elif not upload.kind and len(kinds) == 1:
        upload.kind = kinds[0]
    elif not upload.kind and (kind := kind_of_texts(upload, file)) and kind.name in kinds:
        upload.kind = kind.name
    if upload.kind:
        upload.defaults = known_defaults(upload.collection, kind_named(upload.kind))
    if sheet:
        remembered: dict[str, str] = {}
        for mapping in (
            earlier.filter(kind=upload.kind).order_by("pk").values_list("mapping", flat=True)
        ):
            remembered |= mapping
        layout = preview.read_layout(sheet, upload.kind, remembered)
        upload.mapping = preview.still_applying(remembered, layout)
