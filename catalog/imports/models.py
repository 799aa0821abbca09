import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files import File
from django.db import models
from django.db.models.functions import Length
from django.utils.translation import gettext_lazy as _

from catalog.formats.tar_files import is_tar
from catalog.imports.options import ImportOptions
from catalog.records.models import Collection, Door
from catalog.records.submissions import Origin

PART = 1 << 20


class Upload(models.Model):
    """A file sent through the admin, from its preview to its undoing."""

    class State(models.TextChoices):
        DRAFT = "draft", _("not started")
        IMPORTING = "importing", _("importing")
        DONE = "done", _("imported")
        FAILED = "failed", _("failed")
        UNDOING = "undoing", _("being undone")
        UNDONE = "undone", _("undone")

    name = models.CharField(_("file"), max_length=255)
    # The name of the zip of files that was sent beside a sheet, if one was.
    beside = models.CharField(max_length=255, default="")
    collection = models.ForeignKey(
        Collection, models.CASCADE, "uploads", verbose_name=_("collection")
    )
    # Whoever last started it: the work runs with that person's permissions.
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, "+", null=True, verbose_name=_("who")
    )
    sent = models.DateTimeField(_("sent"), auto_now_add=True)
    kind = models.CharField(_("kind"), max_length=20)
    # Only the columns where the user overruled the guess.
    mapping = models.JSONField(default=dict)
    defaults = models.JSONField(default=dict)
    extend_profile = models.BooleanField(default=False)
    # See ImportOptions.
    dates = models.CharField(max_length=3, default="")
    overwrite = models.BooleanField(default=False)
    restore = models.BooleanField(default=False)
    # What importing a large file would do, as the worker found it; see `forecast.py`.
    forecast = models.JSONField(default=dict)
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.DRAFT)
    run = models.CharField(max_length=32)
    expected = models.BigIntegerField(default=0)
    totals = models.JSONField(default=dict)
    # As `summary.Summary` lists them; the rejection queue has every error.
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("file import")
        verbose_name_plural = _("file imports")

    def __str__(self) -> str:
        return self.name

    @property
    def options(self) -> ImportOptions:
        return ImportOptions(self.kind, self.collection, self.defaults, self.mapping, self.dates)

    def origin(self, user: Any) -> Origin:
        return Origin(
            Door.FILE,
            user,
            self.name,
            self.extend_profile,
            run=self.run,
            overwrite=self.overwrite,
            keep_withdrawn=not self.restore,
        )

    @property
    def is_busy(self) -> bool:
        return self.state in (self.State.IMPORTING, self.State.UNDOING)

    @property
    def is_zip(self) -> bool:
        return self.name.lower().endswith(".zip")

    @property
    def brings_files(self) -> bool:
        return self.is_zip or is_tar(self.name) or bool(self.beside)

    @property
    def size(self) -> int:
        return self.parts.aggregate(size=models.Sum(Length("content")))["size"] or 0

    @property
    def progress(self) -> int:
        """How far the work is towards `expected`. A batch's files come before its records."""
        return int(max(self.totals.get(name, 0) for name in ("read", "files", "examined")))

    def keep(self, file: "File[bytes]", is_beside: bool = False) -> None:
        file.seek(0)
        while content := file.read(PART):
            self.parts.create(content=content, is_beside=is_beside)

    @contextmanager
    def as_file(self, with_zip: bool = True) -> Iterator[Path]:
        """Yield a temporary copy, alone in its folder but for the zip that came beside it."""
        with tempfile.TemporaryDirectory() as folder:
            if self.beside and with_zip:
                self._write(Path(folder), self.beside, is_beside=True)
            yield self._write(Path(folder), self.name, is_beside=False)

    def _write(self, folder: Path, name: str, is_beside: bool) -> Path:
        """Write a file under its own name, which can say what it is, and which Kit record."""
        # File systems take 255 bytes.
        path = folder / name.encode()[-255:].decode(errors="ignore")
        parts = self.parts.filter(is_beside=is_beside).order_by("pk")
        with path.open("wb") as file:
            file.writelines(parts.values_list("content", flat=True).iterator(8))
        return path


def sent_with(file: Path) -> list[Path]:
    """List the file that `Upload.as_file` gave, and then any zip beside it."""
    return sorted(file.parent.iterdir(), key=lambda path: path != file)


class UploadPart(models.Model):
    """A piece of an uploaded file. It is in the database: the worker may be on another node."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="parts")
    # Whether it is of the zip beside the sheet.
    is_beside = models.BooleanField(default=False)
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"{self.upload_id}/{self.pk}"


class Default(models.Model):
    """A value that a collection's last import gave to the records that lacked it."""

    collection = models.ForeignKey(Collection, models.CASCADE, "defaults", db_index=False)
    kind = models.CharField(max_length=20)
    field = models.CharField(max_length=100)
    value = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["collection", "kind", "field"], name="one_default")
        ]

    def __str__(self) -> str:
        return f"{self.field}={self.value}"
