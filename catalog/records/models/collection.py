"""Collections, their counts of records, and OAI sets."""

import itertools
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.text import words

_SLUG_LENGTH = 60


class CollectionQuerySet(models.QuerySet["Collection"]):
    def editable_by(self, user: Any) -> "CollectionQuerySet":
        """Narrow to the collections that a user may edit. It is the only such rule."""
        if not user.is_active:
            return self.none()
        return self.all() if user.is_superuser else self.filter(editors=user)

    def create_named(self, name: str, slug: str = "", **fields: Any) -> "Collection":
        """Create a collection with the first free slug that its name suggests."""
        stem = "-".join(word for word in words(slug or name) if word.isascii())
        stem = stem[: _SLUG_LENGTH - 6].strip("-") or "collection"
        taken = set(self.filter(slug__startswith=stem).values_list("slug", flat=True))
        slugs = itertools.chain([stem], (f"{stem}-{n}" for n in itertools.count(2)))
        return self.create(slug=next(s for s in slugs if s not in taken), name=name[:255], **fields)


class Collection(models.Model):
    """Owns records: a publisher's laws, a collector's comics, a library's theses, a source."""

    slug = models.SlugField(
        _("short name"),
        max_length=_SLUG_LENGTH,
        unique=True,
        help_text=_("Part of identifiers and OAI sets, so it cannot be changed later."),
    )
    name = models.CharField(_("name"), max_length=255)
    editors = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        blank=True,
        related_name="collections",
        verbose_name=_("editors"),
        help_text=_("They can sign in here, and see and change only their own collections."),
    )
    # A copy of another system's records, which only that source may change.
    mirrored = models.BooleanField(_("harvested"), default=False, editable=False)
    # A mirrored source's own LexML profile, as XML. Without one the source is trusted.
    declared_profile = models.TextField(blank=True, editable=False)
    # What a trusted source has published, as a profile for those who harvest it from here.
    observed_profile = models.TextField(blank=True, editable=False)

    objects = CollectionQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("collection")
        verbose_name_plural = _("collections")

    def __str__(self) -> str:
        return self.name


class Shelf(models.Model):
    """One collection's records of one kind, counted by the write path so that pages need not."""

    collection = models.ForeignKey(Collection, models.PROTECT, related_name="shelves")
    kind = models.CharField(max_length=20)
    live = models.BigIntegerField(default=0)
    total = models.BigIntegerField(default=0)
    # The last serial number given; never lowered.
    serial = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["collection", "kind"], name="one_shelf")]

    def __str__(self) -> str:
        return f"{self.kind}:{self.collection.slug}"


class NamedSet(models.Model):
    """An OAI set that came with the records, such as a Kit's `conjunto_item`."""

    spec = models.CharField(max_length=255, primary_key=True)
    name = models.CharField(max_length=255)

    def __str__(self) -> str:
        return self.spec
