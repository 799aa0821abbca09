"""Typed copies of a law's content, written by the write path from `rows`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.record import MEDIA_TYPES
from catalog.laws import labels
from catalog.laws.amending import models as amending_models  # noqa: F401
from catalog.laws.fields import FIELDS
from catalog.laws.text import models as text_models  # noqa: F401
from catalog.records.fields import with_columns
from catalog.records.models import Record, TypedTable


@with_columns(FIELDS)
class Law(Record):
    """A law, with a column for each field of the form. Further texts are in LawText."""

    # Canonical; the content keeps the URN as its provider wrote it.
    urn = models.TextField(_("URN"), editable=False)
    # The URN without version, form or fragment.
    work = models.TextField(db_index=True, editable=False)
    year = models.IntegerField(_("year"), null=True, editable=False)
    # The first of `urn_matching.number_keys`; any others are LawNames.
    number_key = models.TextField(editable=False)
    # Empty where it has no meaning. `force.updating` adds what other acts do to this one.
    force = models.CharField(
        _("legal force"), max_length=10, choices=labels.FORCES, default="", editable=False
    )
    # For the type checker, which does not see the table's columns.
    locality: str
    authority: str
    type: str
    summary: str

    class Meta:
        verbose_name = _("law")
        verbose_name_plural = _("laws")
        indexes = [
            models.Index(fields=["number_key", "locality"], name="law_by_number"),
            models.Index(fields=["force", "record_ptr"], name="law_by_force"),
            models.Index(
                fields=["force", "end_date"],
                name="law_by_end_date",
                condition=models.Q(end_date__gt=""),
            ),
        ]


class Repeal(models.Model):
    """A relationship that ends a whole act, matched with a record of that act. It is derived."""

    law = models.ForeignKey(Law, models.PROTECT, related_name="+")
    source = models.ForeignKey(Law, models.PROTECT, related_name="+")
    type = models.CharField(max_length=40)
    # The work as the relationship names it.
    target = models.TextField(db_index=True)
    # False if the name fits several acts, and so ends none.
    is_certain = models.BooleanField()
    # The day on which it takes effect, in ISO form, for as long as that is still to come.
    waits_until = models.CharField(max_length=10, blank=True, default="", db_index=True)

    def __str__(self) -> str:
        return f"{self.type} {self.target}"


class LawName(TypedTable):
    """A law's nickname or further number, as a reference spells it."""

    law = models.ForeignKey(Law, models.PROTECT, related_name="+")
    key = models.TextField(db_index=True)

    def __str__(self) -> str:
        return self.key


class Item(TypedTable):
    """A place where a law can be read."""

    law = models.ForeignKey(Law, models.PROTECT, related_name="items")
    url = models.TextField(_("address"), blank=True)
    # A LexML number, not a key: harvested Items name publishers that are not listed here.
    publisher = models.BigIntegerField(_("publisher"), null=True, blank=True, db_index=True)
    type = models.CharField(_("leads to"), max_length=30, blank=True, choices=labels.ITEM_TYPES)
    format = models.CharField(
        _("format"), max_length=60, blank=True, choices=[(name, name) for name in MEDIA_TYPES]
    )
    pages = models.BigIntegerField(_("pages"), null=True, blank=True)
    note = models.TextField(_("note"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("copy")
        verbose_name_plural = _("where to read it (Items)")

    def __str__(self) -> str:
        return self.url


class LawText(TypedTable):
    """A text beyond the first of each main element: a translation, a nickname, doctrine."""

    law = models.ForeignKey(Law, models.PROTECT, related_name="texts")
    element = models.CharField(_("field"), max_length=30, choices=labels.ELEMENTS)
    value = models.TextField(_("text"), blank=True)
    language = models.TextField(_("language"), blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("further text")
        verbose_name_plural = _("further texts: translations, nicknames, doctrine")

    def __str__(self) -> str:
        return self.value


class LinkCheck(models.Model):
    """The latest visit to one address. It outlives the Items, which each revision writes anew."""

    class Verdict(models.TextChoices):
        ALIVE = "alive", _("working")
        DEAD = "dead", _("dead")
        # The site would not say: it asks for a login, bars robots or is busy.
        UNKNOWN = "unknown", _("not answered")
        REFUSED = "refused", _("not a public address")

    law = models.ForeignKey(Law, models.PROTECT, "link_checks", verbose_name=_("law"))
    url = models.TextField(_("address"))
    publisher = models.BigIntegerField(_("publisher"), null=True)
    verdict = models.CharField(_("result"), max_length=10, choices=Verdict, db_index=True)
    # An HTTP status, or the name of what went wrong before there was one.
    reason = models.CharField(_("reason"), max_length=20)
    checked = models.DateTimeField(_("checked"))
    failing_since = models.DateTimeField(_("failing since"), null=True)

    class Meta:
        verbose_name = _("dead link")
        verbose_name_plural = _("dead links")

    def __str__(self) -> str:
        return self.url
