"""The admin of things that records name in their output, such as publishers and terms."""

from typing import Any

from django.contrib import admin
from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import HttpRequest

from catalog.records.admin.access import admin_origin
from catalog.records.write.refreshing import is_shown, refresh_showing


class ShownInRecordsAdmin(admin.ModelAdmin):
    """For things that records name in their output: saving one renders those records again."""

    is_shown = staticmethod(is_shown)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        self._refresh(request, form.instance)
        if change and form.has_changed():
            # Records may have been reached through a value that has just been replaced.
            before = {name: form.initial.get(name) for name in form.changed_data}
            earlier = self.model._default_manager.get(pk=form.instance.pk)
            vars(earlier).update({k: v for k, v in before.items() if isinstance(v, str)})
            self._refresh(request, earlier)

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        self.delete_queryset(request, self.model._default_manager.filter(pk=obj.pk))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        with transaction.atomic():
            things = list(queryset)
            queryset.delete()
            for thing in things:
                self._refresh(request, thing)

    def _refresh(self, request: HttpRequest, thing: Model) -> None:
        refresh_showing(thing, admin_origin(request, note=str(thing)))
