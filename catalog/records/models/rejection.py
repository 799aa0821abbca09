"""The queue of rejected input."""

from functools import cached_property

import msgspec
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.formats.decoding import decode
from catalog.formats.problems import Problem
from catalog.records.models.collection import Collection
from catalog.records.models.revision import Door


class Rejection(models.Model):
    """Input that failed its checks, kept as it came."""

    class State(models.TextChoices):
        OPEN = "open", _("waiting")
        MENDED = "mended", _("published")
        DISMISSED = "dismissed", _("dismissed")

    state = models.CharField(_("state"), max_length=10, choices=State, default=State.OPEN)
    received = models.DateTimeField(_("received"))
    door = models.CharField(_("through"), max_length=10, choices=Door)
    run = models.CharField(max_length=32, db_index=True)
    file = models.TextField(_("file"))
    row = models.BigIntegerField(_("row"), null=True)
    # Empty when the input was too damaged to tell.
    kind = models.CharField(_("kind"), max_length=20)
    collection = models.ForeignKey(
        Collection, models.PROTECT, "rejections", null=True, verbose_name=_("collection")
    )
    identifier = models.TextField(_("identifier"))
    label = models.TextField(_("title"))
    # XML or other text as received; for a spreadsheet row, its cells by header, as JSON.
    raw = models.BinaryField()
    is_row = models.BooleanField(default=False)
    # What could be read of it, as JSON; see `rejections.Kept`.
    submission = models.TextField()
    problems_json = models.TextField()
    # Digests by which later input is known to be this one again, or its correction.
    fingerprint = models.CharField(max_length=32, db_index=True)
    subject = models.CharField(max_length=32, db_index=True)

    class Meta:
        verbose_name = _("rejected record")
        verbose_name_plural = _("rejected records")
        indexes = [models.Index(fields=["state", "id"], name="rejection_by_state")]

    def __str__(self) -> str:
        return self.label or self.identifier or self.place

    @property
    def place(self) -> str:
        return self.file if self.row is None else f"{self.file}:{self.row}"

    @property
    def is_from_source(self) -> bool:
        return self.door in (Door.HARVEST, Door.KIT)

    @property
    def is_from_file(self) -> bool:
        return self.door == Door.FILE and bool(self.file)

    @cached_property
    def problems(self) -> list[Problem]:
        return msgspec.json.decode(self.problems_json, type=list[Problem])

    @property
    def cells(self) -> dict[str, str]:
        return msgspec.json.decode(bytes(self.raw)) if self.is_row else {}

    @property
    def cell_list(self) -> list[tuple[str, str]]:
        """The cells as pairs: in a template, a column called “items” would hide `items`."""
        return list(self.cells.items())

    @property
    def text(self) -> str:
        return decode(bytes(self.raw))
