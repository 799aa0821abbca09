"""The admin pages of laws."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml import markup
from catalog.laws.admin import content, naming, targets
from catalog.laws.admin.forms import ItemForm, LawForm, RelationshipForm, TextForm
from catalog.laws.admin.repeals import repeals_view
from catalog.laws.admin.text import TextFilter, TextPage
from catalog.laws.force import force_of
from catalog.laws.models import Item, Law, LawText
from catalog.publishers.models import Publisher
from catalog.records.admin.access import admin_origin
from catalog.records.admin.forms import ContentInline
from catalog.records.admin.record import RecordAdmin
from catalog.records.models import Collection
from catalog.records.submissions import Origin
from catalog.relationships.models import Relationship


class PublishedInline(ContentInline):
    """Rows that may name a publisher: one of the user's own, or the one that they already name."""

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        formset: Any = super().get_formset(request, obj, **kwargs)
        own = Publisher.objects.filter(collection__in=Collection.objects.editable_by(request.user))
        stored = (*obj.data.items, *obj.data.relationships) if obj else ()
        named = [each.publisher for each in stored]
        named += [row["publisher"] for row in self.starting_rows]
        names = {number: str(number) for number in named if number is not None}
        names |= dict(own.values_list("number", "name"))
        choices = [("", _("the collection's own")), *((str(n), name) for n, name in names.items())]
        formset.form.base_fields["publisher"] = forms.IntegerField(
            label=_("Publisher"), required=False, widget=forms.Select(choices=choices)
        )
        return formset


class ItemInline(PublishedInline):
    model = Item
    form = ItemForm
    extra = 1
    template = "admin/edit_inline/stacked.html"
    fields = ["url", ("type", "format"), "publisher", ("pages", "note")]
    problem_fields = {"url": "url", "format": "format"}


class RelationshipInline(PublishedInline):
    model = Relationship
    form = RelationshipForm
    fields = ["type", "target", "publisher"]
    problem_fields = {"relationships": "target"}


class TextInline(ContentInline):
    model = LawText
    form = TextForm


@admin.register(Law)
class LawAdmin(RecordAdmin):
    form = LawForm
    change_form_template = "admin/laws/law_form.html"
    inlines = [ItemInline, RelationshipInline, TextInline]
    list_display = ["heading", "short_summary", "date", "shown_force", "collection", "status"]
    list_filter = [*RecordAdmin.list_filter, "force", TextFilter]
    problem_fields = {"urn": "type"}
    readonly_fields = ["shown_urn", "shown_force", "repeals"]
    content_from = staticmethod(content.content_from)
    unsaved_fields = ["opened_at", "extend_profile"]

    class Media:
        css = {"all": ["laws/admin.css"]}
        js = ["admin/js/jquery.init.js", "laws/admin.js"]

    def layout(self, request: HttpRequest, obj: Any) -> Any:
        owner = ["collection", "opened_at"] + ["extend_profile"] * request.user.is_superuser
        return [
            (None, {"fields": [*owner, *naming.PARTS[:5], "shown_urn"]}),
            (_("Description"), {"fields": ["title", "summary", "nickname", "keywords"]}),
            (_("Publication"), {"fields": ["gazette_date", "gazette", "authors", "topics"]}),
            (_("Legal force"), {"fields": ["shown_force", "legal_status", "end_date", "repeals"]}),
            (
                _("Annexes, versions and parts"),
                {"fields": naming.PARTS[5:], "classes": ["collapse"]},
            ),
        ]

    @admin.display(description=_("ementa"))
    def short_summary(self, law: Law) -> str:
        summary = next((text.value for text in law.data.texts_of("Ementa")), "")
        return Truncator(markup.to_plain(summary)).chars(140)

    @admin.display(description=_("legal force"))
    def shown_force(self, law: Law) -> str:
        force = getattr(law, "shown_force", None) or force_of([law])[law.pk]
        return force.label or "–"

    @admin.display(description=_("acts that it repeals"))
    def repeals(self, law: Law) -> str:
        if not law.pk:
            return str(_("Save it first; then you can paste a list of them."))
        query = urlencode({"act": law.work, "collection": law.collection_id})
        address = f"{reverse('admin:laws_law_repeals')}?{query}"
        return format_html('<a href="{}">{}</a>', address, _("Paste a list of repealed acts"))

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        """Look the whole page's force up at once."""
        changelist: Any = super().get_changelist_instance(request)
        forces = force_of(changelist.result_list)
        for law in changelist.result_list:
            law.shown_force = forces[law.pk]
        return changelist

    @admin.display(description="URN")
    def shown_urn(self, law: Law) -> str:
        return format_html(
            '<output id="urn-preview" data-url="{}">{}</output>',
            reverse("admin:laws_law_preview"),
            law.urn,
        )

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("preview/", view(naming.preview), name="laws_law_preview"),
            path("repeals/", view(partial(repeals_view, self)), name="laws_law_repeals"),
            path("targets/", view(targets.target_choices), name="laws_law_targets"),
            path("<int:pk>/text/", view(self.text_view), name="laws_law_text"),
            *super().get_urls(),
        ]

    def text_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return TextPage(request, self, self._record(request, pk)).respond()

    def origin_for(self, request: HttpRequest, values: dict[str, Any]) -> Origin:
        return admin_origin(request, extend_profile=values["extend_profile"])
