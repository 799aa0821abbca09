"""The write lock, and the clock that it guards.

Writers take turns, so sequence numbers become visible in order and datestamps never go back.
"""

import datetime
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

from catalog.db.prepared import fetch
from catalog.db.scratch import is_dry_run
from catalog.records.models import Clock

_LOCK = int.from_bytes(b"acervo")
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)
_PROBE_MILLISECONDS = 20


def _whole_second(moment: datetime.datetime) -> datetime.datetime:
    return moment.astimezone(datetime.UTC).replace(microsecond=0)


def _now() -> datetime.datetime:
    return _whole_second(datetime.datetime.now(datetime.UTC))


@contextmanager
def writing() -> Iterator[datetime.datetime]:
    """Open a transaction that holds the write lock, and give the time at which it got it."""
    # On SQLite, BEGIN IMMEDIATE is the lock.
    with transaction.atomic():
        if connection.vendor != "postgresql" or is_dry_run():
            yield _now()
            return
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
            # The database's time, since nodes' clocks differ.
            cursor.execute("SELECT clock_timestamp()")
            now = _whole_second(cursor.fetchone()[0])
        yield now


def read_clock() -> Clock:
    """Read the last sequence number and datestamp that were given."""
    [(sequence, stamp)] = fetch(Clock, "SELECT sequence, stamp FROM {table}") or [(0, _EPOCH)]
    # SQLite keeps UTC with no zone.
    return Clock(1, sequence, stamp.replace(tzinfo=stamp.tzinfo or datetime.UTC))


def safe_moment() -> tuple[datetime.datetime, int]:
    """Return a time before which no later change is stamped, and the last sequence number.

    It is now, unless a writer is at work; that one's stamp is at least the last committed one.
    """
    now = _now_if_idle()
    clock = read_clock()
    if now is None and not clock.sequence:
        return _EPOCH, 0
    return max(now or clock.stamp, clock.stamp), clock.sequence


def _now_if_idle() -> datetime.datetime | None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT statement_timestamp(), pg_try_advisory_xact_lock_shared(%s)", [_LOCK]
            )
            now, idle = cursor.fetchone()
            return _whole_second(now) if idle else None
        now = _now()
        if connection.in_atomic_block:
            return now
        patience = connection.settings_dict["OPTIONS"]["timeout"] * 1000
        cursor.execute(f"PRAGMA busy_timeout={_PROBE_MILLISECONDS}")
        try:
            cursor.execute("BEGIN IMMEDIATE")
            cursor.execute("ROLLBACK")
        except OperationalError:
            return None
        finally:
            cursor.execute(f"PRAGMA busy_timeout={patience}")
        return now
