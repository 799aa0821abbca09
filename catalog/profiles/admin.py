from django import forms
from django.contrib import admin
from django.db import models
from django.urls import URLPattern, re_path
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, TYPE
from catalog.profiles.models import ProfileRule, Term
from catalog.profiles.term_fields import SCHEMES, TermField, term_choices
from catalog.publishers.admin import PublisherAdmin
from catalog.records.admin.access import SuperuserAdmin
from catalog.records.admin.named_in_records import ShownInRecordsAdmin


class RuleForm(forms.ModelForm):
    locality = TermField(LOCALITY, label=_("Locality"))
    authority = TermField(AUTHORITY, label=_("Authority"))
    type = TermField(TYPE, label=_("Type"))


@admin.register(ProfileRule)
class RuleAdmin(SuperuserAdmin):
    form = RuleForm
    list_display = ["publisher", "locality", "authority", "type", "scope"]
    list_select_related = ["publisher"]
    list_filter = ["scope", "publisher"]
    search_fields = ["locality", "authority", "type"]
    autocomplete_fields = ["publisher"]
    save_as = True


class RuleInline(admin.TabularInline):
    model = ProfileRule
    form = RuleForm
    extra = 0


PublisherAdmin.inlines = [RuleInline]


@admin.register(Term)
class TermAdmin(ShownInRecordsAdmin, SuperuserAdmin):
    list_display = ["label", "scheme", "key"]
    list_filter = ["scheme"]
    search_fields = ["label", "key", "synonyms"]
    formfield_overrides = {models.TextField: {"widget": forms.Textarea({"rows": 2, "cols": 70})}}

    def get_urls(self) -> list[URLPattern]:
        choices = self.admin_site.admin_view(term_choices)
        pattern = rf"^choices/({'|'.join(SCHEMES)})/$"
        return [re_path(pattern, choices, name="profiles_term_choices"), *super().get_urls()]
