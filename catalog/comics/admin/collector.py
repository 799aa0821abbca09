"""The admin page of collectors, with their contacts and editors."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.admin.widgets import AutocompleteSelectMultiple
from django.contrib.auth import get_user_model
from django.db.models import Q, QuerySet, Sum
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from catalog.comics.models import Collector, Contact
from catalog.records.admin.access import EditorAdmin, remembered
from catalog.records.admin.forms import ContentInline
from catalog.records.admin.named_in_records import ShownInRecordsAdmin
from catalog.records.models import Collection


class CollectorForm(forms.ModelForm):
    """A collector's form, which edits the name and the editors of its collection."""

    name = forms.CharField(
        label=_("Name"),
        max_length=255,
        widget=forms.TextInput(attrs={"class": "vTextField"}),
        help_text=_("Public: it is shown with each comic. A nickname will do."),
    )
    existing = forms.ModelChoiceField(
        Collection.objects.filter(mirrored=False, collector=None),
        label=_("Collection"),
        required=False,
        empty_label=_("a new one"),
    )
    editors = forms.ModelMultipleChoiceField(
        get_user_model().objects.order_by("username"),
        label=_("Editors"),
        required=False,
        widget=AutocompleteSelectMultiple(Collection._meta.get_field("editors"), admin.site),
        help_text=_("They can sign in here, and see and change only their own collections."),
    )

    class Meta:
        model = Collector
        fields: list[str] = []

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            editors = list(self.instance.collection.editors.all())
            self.initial.update(name=self.instance.name, editors=editors)


class ContactInline(ContentInline):
    model = Contact
    fields = ["type", "value", "public"]
    extra = 1

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return self.extra


@admin.register(Collector)
class CollectorAdmin(ShownInRecordsAdmin, EditorAdmin):
    form = CollectorForm
    inlines = [ContactInline]
    list_display = ["__str__", "short_name", "published"]
    list_select_related = ["collection"]
    search_fields = ["collection__name", "collection__slug"]
    readonly_fields = ["short_name"]
    ordering = ["collection__name", "pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Collector]:
        comics = Q(collection__shelves__kind="comic")
        live = Sum("collection__shelves__live", filter=comics, default=0)
        return super().get_queryset(request).annotate(live=live)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        owner = ["name", "short_name" if obj else "existing"]
        return owner + ["editors"] * request.user.is_superuser

    def view_on_site(self, collector: Collector) -> str:
        return collector.get_absolute_url()

    @admin.display(description=_("code"), ordering="collection__slug")
    def short_name(self, collector: Collector) -> str:
        return collector.code

    @admin.display(description=_("published records"), ordering="live")
    def published(self, collector: Any) -> int:
        return collector.live

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        own = Collection.objects.editable_by(request.user).filter(collector__isnull=False)
        return request.user.is_superuser or remembered(request, "is collector", own.exists)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request) and not (obj and self.is_shown(obj))

    def save_model(self, request: HttpRequest, obj: Collector, form: Any, change: bool) -> None:
        values = form.cleaned_data
        if not change:
            obj.collection = values["existing"] or Collection.objects.create_named(values["name"])
        obj.collection.name = values["name"]
        obj.collection.save(update_fields=["name"])
        obj.save()
        if request.user.is_superuser:
            editors = obj.collection.editors
            editors.set([*values["editors"], *([] if change else editors.all())])
            editors.update(is_staff=True)
