"""Typed copies of a thesis's content, written by the write path from `rows`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.fields import with_columns
from catalog.records.models import Record, TypedTable
from catalog.theses import labels
from catalog.theses.fields import FIELDS


@with_columns(FIELDS)
class Thesis(Record):
    """A thesis, with a column for each field of the form. Repeated values are one a line."""

    degree = models.TextField(_("degree"), blank=True, choices=labels.DEGREES)
    year = models.IntegerField(_("year"), null=True, editable=False, db_index=True)
    visibility = models.TextField(_("visibility"), choices=labels.VISIBILITIES, default="shown")

    class Meta:
        verbose_name = _("thesis")
        verbose_name_plural = _("theses")


class CommitteeMember(TypedTable):
    thesis = models.ForeignKey(Thesis, models.PROTECT, related_name="committee")
    name = models.TextField(_("name"))
    role = models.TextField(_("role"), blank=True)
    lattes = models.TextField(_("Lattes CV"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("committee member")
        verbose_name_plural = _("advisors and committee")

    def __str__(self) -> str:
        return self.name


class Abstract(TypedTable):
    thesis = models.ForeignKey(Thesis, models.PROTECT, related_name="abstracts")
    value = models.TextField(_("text"))
    language = models.TextField(_("language"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("abstract")
        verbose_name_plural = _("abstracts")

    def __str__(self) -> str:
        return self.language


class ThesisFile(TypedTable):
    thesis = models.ForeignKey(Thesis, models.PROTECT, related_name="files")
    url = models.TextField(_("address"))
    format = models.TextField(_("format"), blank=True)
    access = models.TextField(_("access"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("address")
        verbose_name_plural = _("where to read it")

    def __str__(self) -> str:
        return self.url
