"""Records, and their stored XML."""

from functools import cached_property
from typing import Any, ClassVar, NoReturn, Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from catalog.records.models.collection import Collection
from catalog.records.registry import KINDS

LONGEST_IDENTIFIER = 500
LONGEST_KEY = 200


class Status(models.TextChoices):
    LIVE = "live", _("published")
    DELETED = "deleted", _("withdrawn")
    # Valid, but its own content says that it is not for the public.
    HIDDEN = "hidden", _("not public")


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError(
        "Records change only through catalog.records.write.publishing: give the new content to "
        "`publish_one`. They are withdrawn, never deleted. See “Scripts” in docs/python.md."
    )


class ReadOnlyQuerySet(models.QuerySet[Any]):
    """Refuses to write: that would leave no revision, and pages and XML as they were."""

    update = delete = bulk_create = bulk_update = _refuse


class TypedTable(models.Model):
    """Rows that only the write path writes, from a record's content."""

    objects: ClassVar[models.Manager[Self]] = models.Manager.from_queryset(ReadOnlyQuerySet)()

    class Meta:
        abstract = True

    # `loaddata` passes by the public methods, and reaches only the last.
    save = save_base = delete = _save_table = _refuse


# A relation's `add` and `set` write through it. In Meta, it would need a migration in every kind.
TypedTable._meta.base_manager_name = "objects"


class Record(TypedTable):
    """What every record has. Each kind's model extends it with typed copies of the content."""

    identifier = models.CharField(
        _("identifier"), max_length=LONGEST_IDENTIFIER, unique=True, editable=False
    )
    kind = models.CharField(_("kind"), max_length=20, editable=False)
    collection = models.ForeignKey(
        Collection, models.PROTECT, "records", verbose_name=_("collection"), db_index=False
    )
    status = models.CharField(_("status"), max_length=10, choices=Status, editable=False)
    # When what harvesters receive last changed.
    datestamp = models.DateTimeField(_("datestamp"), editable=False)
    # Of the latest revision.
    sequence = models.BigIntegerField(unique=True, editable=False)
    serial = models.BigIntegerField(editable=False)
    label = models.TextField(_("title"), editable=False)
    # The kind's content as JSON. Empty in a tombstone whose record was never seen.
    content = models.TextField(editable=False)
    # What makes an input "the same record" when it has no identifier.
    key = models.CharField(max_length=LONGEST_KEY, editable=False)
    # The owner's own number for the record, such as a spreadsheet's id column.
    source_key = models.CharField(max_length=LONGEST_KEY, editable=False)
    # OAI `about` containers, as XML.
    about = models.TextField(editable=False)
    named_set = models.CharField(max_length=255, editable=False)

    class Meta:
        verbose_name = _("record")
        verbose_name_plural = _("records")
        indexes = [
            models.Index(fields=["kind", "sequence"], name="record_by_kind"),
            models.Index(
                fields=["kind", "status", "sequence"],
                name="record_not_live",
                condition=~models.Q(status="live"),
            ),
            models.Index(fields=["key"], name="record_by_key"),
            models.Index(fields=["collection", "sequence"], name="record_by_collection"),
            models.Index(
                fields=["source_key"],
                name="record_by_source_key",
                condition=models.Q(source_key__gt=""),
            ),
        ]

    def __str__(self) -> str:
        return self.label or self.identifier

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.pk])

    @property
    def handler(self) -> Any:
        """The record's Kind."""
        return KINDS[self.kind]

    @cached_property
    def data(self) -> Any:
        """The content, decoded."""
        return self.handler.decode(self.content) if self.content else None

    @property
    def admin_url(self) -> str:
        meta = self.handler.model._meta
        return reverse(f"admin:{meta.app_label}_{meta.model_name}_change", args=[self.pk])


class Rendition(models.Model):
    """A record in one format, ready to be joined into an OAI page."""

    record = models.ForeignKey(Record, models.PROTECT, "renditions", db_index=False)
    prefix = models.CharField(max_length=30)
    # Of the revision that last changed this rendition; its time is the header's datestamp.
    sequence = models.BigIntegerField()
    kind = models.CharField(max_length=20)
    # A copy of the record's, which has the constraint.
    collection = models.ForeignKey(
        Collection, models.PROTECT, "+", db_index=False, db_constraint=False
    )
    named_set = models.CharField(max_length=255)
    header = models.TextField()
    # The `metadata` and `about` elements. Empty in a tombstone.
    body = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["record", "prefix"], name="one_rendition")]
        indexes = [
            models.Index(fields=["prefix", "sequence"], name="rendition_in_order"),
            models.Index(fields=["prefix", "kind", "sequence"], name="rendition_by_kind"),
            models.Index(
                fields=["prefix", "collection", "kind", "sequence"], name="rendition_by_shelf"
            ),
            models.Index(
                fields=["prefix", "named_set", "sequence"],
                name="rendition_by_named_set",
                condition=models.Q(named_set__gt=""),
            ),
        ]

    def __str__(self) -> str:
        return self.prefix

    @property
    def metadata(self) -> str:
        """The format's own document, without the OAI wrapping."""
        own = self.body.removesuffix(self.record.about) if self.record.about else self.body
        return own.removeprefix("<metadata>").removesuffix("</metadata>")
