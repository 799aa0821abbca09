"""Removes what would otherwise pile up."""

import datetime

from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

_DAYS_TASKS_ARE_KEPT = 30


def tidy() -> None:
    SessionStore.clear_expired()
    long_ago = timezone.now() - datetime.timedelta(days=_DAYS_TASKS_ARE_KEPT)
    DBTaskResult.objects.filter(finished_at__lt=long_ago).delete()
