"""The add and change pages of any kind: forms in, one call to the write path out."""

from copy import copy
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import flatten_fieldsets, unquote
from django.db.models import Model, QuerySet
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.html import format_html, format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.formats.attachments import attachments_of, with_attachments
from catalog.formats.fields import Use
from catalog.formats.problems import Problem
from catalog.records.admin.access import EditorAdmin, admin_origin, remembered
from catalog.records.admin.forms import RecordForm, Rows, dress, filled_forms, rows_of, show_problem
from catalog.records.admin.history import differences
from catalog.records.admin.mending import Mending
from catalog.records.admin.panels import Panel, panels
from catalog.records.kinds import Kind, all_kinds
from catalog.records.models import Collection, Record, Revision, Status
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write import refusals
from catalog.records.write.clock import writing
from catalog.records.write.merging import contrast
from catalog.records.write.publishing import publish_one


@dataclass
class Edit:
    """One request's state; a ModelAdmin is shared by all."""

    mending: Mending | None
    inlines: list[tuple[Any, Any]] = field(default_factory=list)
    submission: Submission | None = None
    conflict: dict[str, Any] | None = None
    # Why the write path refused the submission.
    refusal: Outcome | None = None
    panels: list[Panel] = field(default_factory=list)
    # The record that “Save as new” starts from.
    copied: Record | None = None

    def starting_content(self, record: Record | None) -> Any:
        """Return the content that the panels edit, or None."""
        source = record or self.copied
        return source.data if source else self.mending.content if self.mending else None

    def with_panels(self, content: Any, record: Record | None) -> Any:
        for panel in self.panels:
            content = panel.applied_to(content, self.starting_content(record))
        return content


class _RefusedError(Exception):
    """Rolls back a save that the write path rejected."""


class EditingAdmin(EditorAdmin):
    """A ModelAdmin that saves through the write path, and shows its problems on the form."""

    form = RecordForm
    # Problem field → form field, where they differ.
    problem_fields: dict[str, str] = {}
    # Fields of the form that steer the save, and are no part of the content.
    unsaved_fields = ["opened_at"]

    def content_from(self, values: dict[str, Any], rows: Rows, previous: Any) -> Any:
        """Make the kind's content of the cleaned form. `previous` may be None."""
        raise NotImplementedError

    def origin_for(self, request: HttpRequest, values: dict[str, Any]) -> Origin:
        return admin_origin(request)

    @property
    def kind(self) -> Kind[Any]:
        return next(kind for kind in all_kinds() if kind.model is self.model)

    def own_collections(self, request: HttpRequest) -> QuerySet[Collection]:
        """Return the collections in which the user may add this kind."""
        own = Collection.objects.editable_by(request.user).filter(mirrored=False)
        return own if request.user.is_superuser else self.kind.curation.collections(own)

    def edit(self, request: HttpRequest) -> Edit:
        def start() -> Edit:
            own = [panel(request, self) for panel in panels if panel.suits(self.kind)]
            return Edit(Mending.asked_for(request, self.kind), panels=own)

        return remembered(request, "edit", start)

    def layout(self, request: HttpRequest, obj: Any) -> Any:
        """Arrange the form, as `fieldsets` does. It may leave out the table's plain fields."""
        return super().get_fieldsets(request, obj)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        if obj and not self.has_change_permission(request, obj):
            return [(None, {"fields": ["collection", "datestamp", "listed_values"]})]
        sections = list(self.layout(request, obj))
        placed = flatten_fieldsets(sections)
        declared = (each.attribute for each in self.kind.fields.used_in(Use.FORM))
        rest = [name for name in declared if name not in placed]
        return sections + ([(_("Other fields"), {"fields": rest})] if rest else [])

    @admin.display(description=gettext_lazy("description"))
    def listed_values(self, record: Record) -> str:
        """List the values of a record that cannot be edited, as its history labels them."""
        values = (
            (label, text)
            for label, _none, text in contrast(self.kind, None, with_attachments(record.data, ()))
        )
        rows = format_html_join("", "<dt>{}</dt><dd>{}</dd>", values)
        return format_html('<dl class="differences">{}</dl>', rows)

    def may_edit_panels(self, request: HttpRequest, record: Record | None) -> bool:
        """Tell whether the panels take input. They do even where the rest is read-only."""
        if record is None:
            return self.has_add_permission(request)
        is_open = not record.collection.mirrored and record.status != Status.DELETED
        return self.has_change_permission(request, record) or (
            is_open and self.has_view_permission(request, record)
        )

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        if request.method == "POST":
            record = self._receive_panels(request, object_id)
            if record and "_savepanels" in request.POST:
                return self._save_panels(request, record)
        try:
            return super().changeform_view(request, object_id, *args, **kwargs)
        except _RefusedError:
            # This time the form is invalid, and is shown with the reasons.
            return super().changeform_view(request, object_id, *args, **kwargs)

    def _receive_panels(self, request: HttpRequest, object_id: str | None) -> Record | None:
        """Let the panels read their input before Django's transaction, which is SQLite's lock.

        Returns the record, if they may edit it.
        """
        if not self.has_view_permission(request):
            return None
        record = self.get_object(request, unquote(object_id)) if object_id else None
        edit = self.edit(request)
        if "_saveasnew" in request.POST:
            edit.copied, record = record, None
        elif object_id and not record:
            return None
        if not self.may_edit_panels(request, record):
            return None
        for panel in edit.panels:
            panel.receive(edit.starting_content(record))
        return record

    def _save_panels(self, request: HttpRequest, record: Record) -> Any:
        """Save the panels alone, on a page that is otherwise read-only."""
        edit = self.edit(request)
        if all(panel.is_valid() for panel in edit.panels):
            with writing():
                record = Record.objects.get(pk=record.pk)
                submission = Submission(record.kind, identifier=record.identifier, replaces=True)
                submission.content = edit.with_panels(record.data, record)
                if record.status == Status.DELETED:
                    submission = Submission(record.kind, problems=[refusals.stale()])
                outcome = publish_one(submission, admin_origin(request))
            self._tell(request, outcome.problems)
            if outcome.result != "rejected":
                messages.success(request, _("The changes were saved."))
                return redirect(request.get_full_path())
        else:
            messages.error(request, _("Nothing was saved. See the marked rows below."))
        # Django draws a read-only form only for a GET. The panels keep what was sent.
        reading = copy(request)
        reading.method = "GET"
        return super().changeform_view(reading, str(record.pk))

    def _tell(self, request: HttpRequest, problems: list[Problem]) -> None:
        warnings = [problem for panel in self.edit(request).panels for problem in panel.warnings]
        for problem in warnings + problems:
            level = messages.ERROR if problem.severity == "error" else messages.WARNING
            messages.add_message(request, level, capfirst(problem.message))

    def _starting_rows(self, request: HttpRequest, table: type[Model]) -> list[dict[str, Any]]:
        mending = self.edit(request).mending
        rows = self.kind.rows(mending.content) if mending and mending.content else ()
        return [values for model, values in rows if model is table]

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        initial: dict[str, Any] = super().get_changeform_initial_data(request)
        own = list(self.own_collections(request)[:2])
        if len(own) == 1:
            initial.setdefault("collection", own[0].pk)
        if mending := self.edit(request).mending:
            for values in self._starting_rows(request, self.model):
                initial |= values
            initial |= mending.submission.hints or {}
            if owner := (mending.target or mending.rejection).collection_id:
                initial["collection"] = owner
        return initial

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.check_content = staticmethod(partial(self._check_content, request, obj))
        for each in self.kind.fields.used_in(Use.FORM):
            if each.attribute in form.base_fields:
                dress(form, each)
        form.user = request.user
        if choice := form.base_fields.get("collection"):
            # A record never moves: harvesters of a set are not told when one leaves it.
            own = Collection.objects.filter(pk=obj.collection_id) if obj else None
            choice.queryset = self.own_collections(request) if own is None else own
            choice.empty_label = None if obj else choice.empty_label
        return form

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> Any:
        form, edit = context["adminform"].form, self.edit(request)
        if record := kwargs.get("obj"):
            form.initial["opened_at"] = record.sequence
        is_editable = self.may_edit_panels(request, record)
        for panel in edit.panels:
            panel.prepare(edit.starting_content(record), record, is_editable)
            context["media"] += panel.media
        context.update(mending=edit.mending, conflict=edit.conflict, panels=edit.panels)
        response: Any = super().render_change_form(request, context, *args, **kwargs)
        # A page with no form has nothing to save as new.
        response.context_data["save_as"] &= response.context_data["has_change_permission"]
        if is_editable and edit.panels:
            is_alone = bool(record) and not self.has_change_permission(request, record)
            response.context_data.update(has_file_field=True, saves_panels_alone=is_alone)
        return response

    def get_inline_instances(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if obj and not self.has_change_permission(request, obj):
            return []
        inlines: list[Any] = super().get_inline_instances(request, obj)
        for inline in inlines:
            inline.starting_rows = self._starting_rows(request, inline.model)
        return inlines

    def get_formset_kwargs(self, request: HttpRequest, obj: Any, inline: Any, prefix: str) -> Any:
        options = super().get_formset_kwargs(request, obj, inline, prefix)
        if request.method != "POST":
            return options | {"initial": inline.starting_rows}
        # Typed rows are written anew at each change, so their ids mean nothing: go by position.
        return options | {"save_as_new": True}

    def _create_formsets(self, request: HttpRequest, obj: Any, change: bool) -> Any:
        # The only hook that sees the inlines before the main form is validated.
        formsets, inlines = super()._create_formsets(request, obj, change)  # type: ignore[misc]
        self.edit(request).inlines = list(zip(inlines, formsets, strict=True))
        return formsets, inlines

    def _check_content(self, request: HttpRequest, record: Record | None, form: RecordForm) -> None:
        """Make the form's submission or, if that was refused, show why."""
        edit, values = self.edit(request), form.cleaned_data
        formsets = [formset for _inline, formset in edit.inlines]
        if not all([formset.is_valid() for formset in formsets]):  # noqa: C419
            return
        if not all(panel.is_valid() for panel in edit.panels):
            form.add_error(None, _("Nothing was saved. See the marked rows below."))
            return
        if edit.refusal:
            self._show_refusal(edit, edit.refusal, record, form)
            return
        previous = record.data if record else edit.mending.content if edit.mending else None
        content = self.content_from(values, rows_of(formsets), previous)
        content = self.kind.fields.with_unseen(content, previous)
        edit.submission = Submission(
            self.kind.name,
            edit.with_panels(with_attachments(content, attachments_of(previous)), record),
            identifier=record.identifier if record else "",
            collection=values["collection"],
            replaces=True,
            always_new=record is None,
            expected_sequence=values["opened_at"] if record else None,
        )
        if edit.mending and not record:
            edit.mending.address(edit.submission)

    def _show_refusal(
        self, edit: Edit, outcome: Outcome, record: Record | None, form: RecordForm
    ) -> None:
        for _inline, formset in edit.inlines:
            formset.filled = filled_forms(formset)
        names = {each.name: each.attribute for each in self.kind.fields} | self.problem_fields
        for problem in outcome.problems:
            if problem.code == "stale" and record:
                edit.conflict = self._conflict(record, form)
            if problem.severity == "error":
                name = names.get(problem.field, problem.field)
                show_problem(problem, form, edit.inlines, name)
        if not form.errors:
            form.add_error(None, _("Nothing was saved. See the marked rows below."))

    def _conflict(self, record: Record, form: RecordForm) -> dict[str, Any]:
        seen = Revision.objects.filter(record=record, pk=form.cleaned_data["opened_at"]).first()
        # Having seen the other change, the librarian may save over it.
        data = form.data.copy()  # type: ignore[attr-defined]
        data["opened_at"] = str(record.sequence)
        form.data = data
        return {
            "revision": Revision.objects.get(pk=record.sequence),
            "differences": differences(self.kind, seen.content if seen else "", record.content),
        }

    def save_model(self, request: HttpRequest, obj: Record, form: Any, change: bool) -> None:
        edit = self.edit(request)
        assert edit.submission is not None
        outcome = publish_one(edit.submission, self.origin_for(request, form.cleaned_data))
        if outcome.result == "rejected":
            edit.refusal = outcome
            raise _RefusedError
        self._tell(request, outcome.problems)
        if edit.mending:
            edit.mending.close(outcome.record_id, admin_origin(request))
        obj.pk = obj.id = outcome.record_id
        obj.refresh_from_db()

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        """Do nothing: the write path has stored the inlines' rows."""

    def construct_change_message(
        self, request: HttpRequest, *args: Any, **kwargs: Any
    ) -> list[Any]:
        """Log no details: the revision says what changed."""
        return []
