"""Typed copies of a comic's content, written by the write path from `rows`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.comics import labels
from catalog.comics.fields import FIELDS
from catalog.records.fields import with_columns
from catalog.records.models import Record, TypedTable

LONGEST_NAME = 200


@with_columns(FIELDS)
class Comic(Record):
    """A comic, with a column for each field of the form. Repeated values are one a line."""

    colour = models.CharField(_("colour"), max_length=10, blank=True, choices=labels.COLOURS)
    year = models.IntegerField(_("year"), null=True, editable=False)
    # As in the address of the series page.
    series = models.CharField(max_length=301, db_index=True, editable=False)
    # The first ISBN, in 13 digits: copies are found by it, or by the record's key.
    isbn13 = models.CharField(max_length=13, editable=False)
    # Only in a harvested collection, whose records name their own holders.
    holder = models.TextField(editable=False)

    class Meta:
        verbose_name = _("comic")
        verbose_name_plural = _("comics")
        indexes = [models.Index(fields=["isbn13"], name="comic_by_isbn")]


class Credit(TypedTable):
    comic = models.ForeignKey(Comic, models.PROTECT, related_name="credits")
    role = models.CharField(_("role"), max_length=3, choices=labels.ROLES)
    name = models.TextField(_("whole name"), blank=True)
    forename = models.TextField(_("or forename"), blank=True)
    surname = models.TextField(_("and surname"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("credit")
        verbose_name_plural = _("credits")

    def __str__(self) -> str:
        return self.name or f"{self.forename} {self.surname}"


class Name(TypedTable):
    """Each creator, character, publisher and series that a comic names, to filter and merge by."""

    comic = models.ForeignKey(Comic, models.PROTECT, related_name="names")
    field = models.CharField(max_length=10, choices=labels.NAMES)
    value = models.CharField(max_length=LONGEST_NAME)
    # Equal for spellings that are likely to be one name.
    key = models.CharField(max_length=LONGEST_NAME)

    class Meta:
        indexes = [models.Index(fields=["field", "key"], name="comic_name_by_key")]

    def __str__(self) -> str:
        return self.value
