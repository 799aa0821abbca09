"""Typed copies of a thesis's content, written by the write path from `rows`."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.records.models import Record
from catalog.theses import labels


class Thesis(Record):
    # Where there are several titles, authors, keywords or statements, there is one a line.
    title = models.TextField(_("title"))
    other_title = models.TextField(_("title in other languages"), blank=True)
    author = models.TextField(_("author"))
    degree = models.TextField(_("degree"), blank=True, choices=labels.DEGREES)
    degree_name = models.TextField(_("title awarded"), blank=True)
    programme = models.TextField(_("programme"), blank=True)
    area = models.TextField(_("area of concentration"), blank=True)
    institution = models.TextField(_("institution"), blank=True)
    date = models.TextField(_("date of defence"), blank=True)
    year = models.IntegerField(_("year"), null=True, editable=False, db_index=True)
    city = models.TextField(_("city"), blank=True)
    state = models.TextField(pgettext_lazy("of a country", "state"), blank=True)
    country = models.TextField(_("country"), blank=True)
    language = models.TextField(_("language"), blank=True)
    keywords = models.TextField(_("keywords"), blank=True)
    pages = models.TextField(_("pages"), blank=True)
    funders = models.TextField(_("funders"), blank=True)
    rights = models.TextField(_("rights"), blank=True)
    library = models.TextField(_("depositary library"), blank=True)
    call_number = models.TextField(_("call number"), blank=True)
    visibility = models.TextField(_("visibility"), choices=labels.VISIBILITIES, default="shown")

    class Meta:
        verbose_name = _("thesis")
        verbose_name_plural = _("theses")


class CommitteeMember(models.Model):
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


class Abstract(models.Model):
    thesis = models.ForeignKey(Thesis, models.PROTECT, related_name="abstracts")
    value = models.TextField(_("text"))
    language = models.TextField(_("language"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("abstract")
        verbose_name_plural = _("abstracts")

    def __str__(self) -> str:
        return self.language


class ThesisFile(models.Model):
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
