"""Deletes old uploads' files: one that was sent and never imported may hold private columns."""

import datetime

from django.utils import timezone

from catalog.imports.models import Upload, UploadPart

KEPT_FOR = datetime.timedelta(days=2)


def forget_unused_files() -> None:
    old = Upload.objects.filter(sent__lt=timezone.now() - KEPT_FOR)
    idle = old.exclude(state=Upload.State.IMPORTING)
    UploadPart.objects.filter(upload__in=idle).only("pk").delete()
    idle.exclude(forecast={}).update(forecast={})
    old.filter(state=Upload.State.DRAFT, totals={}).delete()
    # A draft with totals was started once, and what it did can still be undone.
    old.filter(state=Upload.State.DRAFT).update(state=Upload.State.FAILED)
