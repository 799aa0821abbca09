"""The typed table of documents, with the columns that the admin's list shows."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.records.models import Record


class Document(Record):
    creator = models.TextField(_("author"), editable=False)
    date = models.TextField(_("date"), editable=False)

    class Meta:
        verbose_name = _("document")
        verbose_name_plural = _("documents")
